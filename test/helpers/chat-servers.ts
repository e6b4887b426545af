// Loopback stand-ins for the three services, written from their documentation: what they accept, and how they refuse.
import { once } from "node:events";
import http from "node:http";
import https from "node:https";
import { json } from "node:stream/consumers";

const TOKEN = "123:s3cret-token";

const OLD_MESSAGE = [
  429,
  { message: "Maximum number of edits to messages older than 1 hour reached.", code: 30046, retry_after: 3000 },
];
const slackError = (error) => [200, { ok: false, error }];
const telegramError = (code, description, more) => [code, { ok: false, error_code: code, description, ...more }];

/** `answer` returns [status, body, headers], and the message's text if it was accepted. */
const SERVICES = {
  slack: {
    channelVariable: "TQDM_SLACK_CHANNEL",
    limited: [429, { ok: false, error: "ratelimited" }, { "retry-after": "2" }],
    deleted: slackError("message_not_found"),
    answer({ method, url, headers }, body, accept) {
      if (headers.authorization !== `Bearer ${TOKEN}`) return slackError("invalid_auth");
      if (method !== "POST" || !["/chat.postMessage", "/chat.update"].includes(url))
        return slackError("unknown_method");
      const isEdit = url === "/chat.update";
      if (body.channel !== (isEdit ? "C42" : "42")) return slackError("channel_not_found");
      if (isEdit && body.ts !== "1.5") return slackError("message_not_found");
      if (isEdit && Buffer.byteLength(body.text) > 4000) return slackError("msg_too_long");
      accept({
        isEdit,
        text: body.text,
        mentions: /<[@!#]/.test(body.text) || body.link_names || body.parse !== "none",
      });
      return [200, { ok: true, channel: "C42", ts: "1.5" }];
    },
  },
  discord: {
    channelVariable: "TQDM_DISCORD_CHANNEL_ID",
    limited: [429, { message: "You are being rate limited.", retry_after: 2.0, global: false }],
    deleted: [404, { message: "Unknown Message", code: 10008 }],
    answer({ method, url, headers }, body, accept) {
      if (headers.authorization !== `Bot ${TOKEN}`) return [401, { message: "401: Unauthorized", code: 0 }];
      if (!/^DiscordBot \(.+, .+\)/.test(headers["user-agent"])) return [403, {}];
      if (!["POST /channels/42/messages", "PATCH /channels/42/messages/7"].includes(`${method} ${url}`))
        return [404, { message: "Unknown Channel", code: 10003 }];
      if (body.content.length > 2000) return [400, { message: "Invalid Form Body", code: 50035 }];
      accept({ isEdit: method === "PATCH", text: body.content, mentions: body.allowed_mentions?.parse?.length !== 0 });
      return [200, { id: "7" }];
    },
  },
  telegram: {
    channelVariable: "TQDM_TELEGRAM_CHAT_ID",
    limited: telegramError(429, "Too Many Requests: retry after 2", { parameters: { retry_after: 2 } }),
    deleted: telegramError(400, "Bad Request: message to edit not found"),
    answer({ url }, body, accept) {
      if (!url.startsWith(`/bot${TOKEN}/`)) return telegramError(401, `Unauthorized: ${url}`);
      const isEdit = url.endsWith("/editMessageText");
      if (body.chat_id === "-1")
        return telegramError(400, "Bad Request: group chat was upgraded to a supergroup chat", {
          parameters: { migrate_to_chat_id: 42 },
        });
      if (body.chat_id !== "42" || (isEdit ? body.message_id !== 7 : !url.endsWith("/sendMessage")))
        return telegramError(400, "Bad Request: chat not found");
      const [{ type, offset, length }] = body.entities;
      if (body.text.length > 4096 || offset + length > body.text.length)
        return telegramError(400, "Bad Request: message is too long");
      accept({
        isEdit,
        text: body.text,
        mentions: body.parse_mode || type !== "pre" || body.text.slice(offset + length).includes("@"),
      });
      return [200, { ok: true, result: { message_id: 7 } }];
    },
  },
};

export const SERVICE_NAMES = Object.keys(SERVICES);

/** `troubles` meet the first requests, one each: "limited", "broken", "timeout", "deleted", "old", "cut", "reset" or "silent". */
export async function chatServer(t, name, troubles = [], tls = undefined) {
  const { answer, limited, deleted, channelVariable } = SERVICES[name];
  const [accepted, times] = [[], []];
  const server = (tls ? https : http).createServer(tls ?? {}, async (request, response) => {
    const body = await json(request);
    const trouble = troubles[times.push(Date.now()) - 1];
    if (trouble === "silent") return;
    if (trouble === "reset") return request.socket.destroy();
    const canned = { limited, deleted, old: OLD_MESSAGE, broken: [502, "<html>"], timeout: [504, "<html>"] }[trouble];
    const [status, reply, headers] = canned ?? answer(request, body, (message) => accepted.push(message));
    const text = JSON.stringify(reply);
    response.writeHead(status, { ...headers, "content-length": Buffer.byteLength(text) });
    if (trouble === "cut") response.write(text.slice(0, 5), () => request.socket.destroy());
    else response.end(text);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close().closeAllConnections());
  const prefix = `TQDM_${name.toUpperCase()}`;
  const env = {
    [`${prefix}_URL`]: `${tls ? "https" : "http"}://127.0.0.1:${server.address().port}`,
    [`${prefix}_TOKEN`]: TOKEN,
    [channelVariable]: "42",
  };
  return { accepted, times, env, server, tokenVariable: `${prefix}_TOKEN` };
}
