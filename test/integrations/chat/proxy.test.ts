import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import http from "node:http";
import { connect } from "node:net";
import { describe, test } from "node:test";
import fc from "fast-check";
import { proxyFor } from "../../../src/integrations/chat/proxy.js";
import { chatServer } from "../../helpers/chat-servers.js";
import { holds } from "../../helpers/property.js";
import { needs, shell } from "../../helpers/shell.js";

/** A proxy that wants a password, and leads to this one loopback server only. */
async function proxyTo(t, target) {
  const { port } = target.address();
  const seen = [];
  const admits = ({ method, url, headers }) =>
    seen.push(`${method} ${url}`) && headers["proxy-authorization"] === `Basic ${btoa("me:p@ss%")}`;
  const server = http.createServer((request, response) => {
    if (!admits(request)) return response.writeHead(407).end();
    const { method, headers } = request;
    const options = { host: "127.0.0.1", port, method, headers, path: new URL(request.url).pathname };
    request.pipe(http.request(options, (answer) => answer.pipe(response.writeHead(answer.statusCode))));
  });
  server.on("connect", (request, socket) => {
    socket.on("error", () => {});
    if (!admits(request)) return socket.end("HTTP/1.1 407 No\r\n\r\n");
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    socket.pipe(connect(port, "127.0.0.1").on("error", () => {})).pipe(socket);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close().closeAllConnections());
  return { seen, url: `http://me:p%40ss%@127.0.0.1:${server.address().port}` };
}

async function secureChat(t) {
  const { cwd } = await shell(`openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 \
    -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout key -out cert`);
  const chat = await chatServer(t, "slack", [], { key: readFileSync(`${cwd}/key`), cert: readFileSync(`${cwd}/cert`) });
  return { ...chat, env: { ...chat.env, NODE_EXTRA_CA_CERTS: `${cwd}/cert` } };
}

const NOTIFY = "seq 3 | tqdm --notify slack --disable";

describe("a proxy", { concurrency: 3 }, () => {
  test("HTTPS_PROXY gets a tunnel, and never sees the request", needs("openssl"), async (t) => {
    const { accepted, env, server } = await secureChat(t);
    const proxy = await proxyTo(t, server);
    await shell(NOTIFY, { env: { ...env, HTTPS_PROXY: proxy.url } });
    assert.deepEqual([...new Set(proxy.seen)], [`CONNECT 127.0.0.1:${server.address().port}`]);
    assert.match(accepted.at(-1).text, /\ndone$/);
  });

  test("one that refuses is one warning, without the password", needs("openssl"), async (t) => {
    const { env, server } = await secureChat(t);
    const { url } = await proxyTo(t, server);
    const { status, err } = await shell(NOTIFY, { env: { ...env, https_proxy: url.replace("p%40ss", "wr0ng") } });
    assert.equal(status, 0);
    assert.match(err, /^tqdm: Slack may be out of date: it can't be reached \(the proxy says 407\); [\w ]+\n$/);
  });

  for (const [behaviour, exceptions, isUsed] of [
    ["HTTP_PROXY serves a plain address", "", true],
    ["NO_PROXY goes around it", "example.com, 127.0.0.0/8", false],
  ]) {
    test(behaviour, async (t) => {
      const { accepted, env, server } = await chatServer(t, "slack");
      const proxy = await proxyTo(t, server);
      await shell(NOTIFY, { env: { ...env, HTTP_PROXY: proxy.url, NO_PROXY: exceptions } });
      assert.deepEqual([proxy.seen.length > 0, accepted.at(-1).text.endsWith("done")], [isUsed, true]);
    });
  }
});

const isExcepted = (NO_PROXY) => !proxyFor(new URL("https://chat.example.com/api"), { HTTPS_PROXY: "p:1", NO_PROXY });

test("NO_PROXY names domains, with their subdomains and perhaps a port", () => {
  const matching = ["*", "example.com", ".example.com", "*.example.com", "a,CHAT.example.com", "example.com:443"];
  const others = ["", "ample.com", "example.com:80", "a.chat.example.com", "10.0.0.0/8"];
  assert.deepEqual([...matching, ...others].filter(isExcepted), matching);
});

test("no text in NO_PROXY throws, or excepts a host that it doesn't name", () => {
  holds(fc.string({ unit: fc.constantFrom(..."a1.:/[], ", "::", "10.0.0.0", "999") }), (text) => !isExcepted(text));
});
