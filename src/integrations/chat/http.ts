// One HTTP request, through a proxy if the environment names one. Node 20's fetch knows no proxies.
import { once } from "node:events";
import http, { type IncomingMessage, type RequestOptions } from "node:http";
import https from "node:https";
import { isIP, type Socket } from "node:net";
import { unescape as unescapeLeniently } from "node:querystring";
import { connect } from "node:tls";
import { hostOf, portOf, proxyFor } from "./proxy.js";

const TIMEOUT_MS = 10_000;
const LARGEST_REPLY = 1024 * 1024;

export type HttpResult =
  | { status: number; headers: IncomingMessage["headers"]; text: string }
  /** `mayHaveArrived`: the request was on its way when this happened. */
  | { failure: string; mayHaveArrived: boolean };

/** Follows no redirect, which could carry a token elsewhere. Never throws, and never repeats the address. */
export async function send(address: string, options: RequestOptions, body: string): Promise<HttpResult> {
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  let mayHaveArrived = false;
  try {
    const request = await open(new URL(address), { ...options, signal });
    request.on("finish", () => (mayHaveArrived = true)).on("error", () => {});
    const [response] = (await once(request.end(body), "response")) as [IncomingMessage];
    return { status: response.statusCode ?? 0, headers: response.headers, text: await textOf(response) };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return { failure: signal.aborted ? "ETIMEDOUT" : (code ?? "bad address or proxy"), mayHaveArrived };
  }
}

async function open(url: URL, options: RequestOptions): Promise<http.ClientRequest> {
  const proxy = proxyFor(url, process.env);
  if (!proxy) return clientFor(url).request(url, { ...options, agent: false });
  if (url.protocol === "http:") return askProxy(proxy, url, { ...options, path: url.href });

  const path = `${url.hostname}:${portOf(url)}`;
  const tunnel = askProxy(proxy, url, { method: "CONNECT", path, signal: options.signal }).on("error", () => {});
  const [{ statusCode }, socket] = (await once(tunnel.end(), "connect")) as [IncomingMessage, Socket];
  if (statusCode !== 200) {
    socket.destroy();
    throw Object.assign(new Error(), { code: `the proxy says ${statusCode}` });
  }
  const host = hostOf(url);
  const createConnection = (): Socket => connect({ socket, host, servername: isIP(host) ? undefined : host });
  return https.request(url, { ...options, createConnection, defaultPort: 443 });
}

function askProxy(proxy: URL, url: URL, options: RequestOptions): http.ClientRequest {
  const headers = { ...options.headers, host: options.method === "CONNECT" ? (options.path ?? "") : url.host };
  const credentials = Buffer.from(unescapeLeniently(`${proxy.username}:${proxy.password}`)).toString("base64");
  if (proxy.username) Object.assign(headers, { "proxy-authorization": `Basic ${credentials}` });
  const host = hostOf(proxy);
  const target = { host, port: portOf(proxy), servername: isIP(host) ? "" : host };
  return clientFor(proxy).request({ ...options, ...target, headers, agent: false });
}

function clientFor({ protocol }: URL): typeof http | typeof https {
  return protocol === "https:" ? https : http;
}

/** As much of it as arrives. */
async function textOf(response: IncomingMessage): Promise<string> {
  let text = "";
  try {
    for await (const part of response.setEncoding("utf8")) {
      text += part;
      if (text.length > LARGEST_REPLY) break;
    }
  } catch {
    // The status has arrived, and says enough.
  }
  return text;
}
