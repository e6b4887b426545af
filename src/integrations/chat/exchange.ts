import { parseJson } from "../../remote/record.js";
import { escapeControls } from "../../text/escape.js";
import { send } from "./http.js";
import { type Account, type Content, type Reply, SERVICES } from "./services.js";

const PASSING_SLACK_ERRORS = /^(?:internal_error|fatal_error|service_unavailable|request_timeout)$/;
/** A gateway gave up waiting, and the service behind it may have acted all the same. */
const GATEWAY_TIMEOUTS = [504, 524];
const REQUEST_TIMEOUT = 408;
/** Discord's limit on edits of a message that is over an hour old. It comes as a 429, but a new post needn't wait. */
const TOO_MANY_OLD_EDITS = 30046;

export interface Exchange {
  /** "garbled": the service took it, but its reply was cut short. "moved": the chat has a new id. */
  outcome: "sent" | "limited" | "unreachable" | "unanswered" | "garbled" | "moved" | "refused";
  /** How long the service asks us to wait before the next request. */
  waitMs: number;
  reply: Reply;
  /** Safe to print. */
  problem?: string;
}

/** One request. Never throws, and never lets the token into what it returns. */
export async function exchange(account: Account, content: Content, posted: Reply | undefined): Promise<Exchange> {
  const service = SERVICES[account.service];
  const { method, path, headers, body } = service.request(account, content, posted);
  const options = { method, headers: { ...headers, "content-type": "application/json; charset=utf-8" } };
  const response = await send(account.url + path, options, JSON.stringify(body));
  if ("failure" in response) {
    if (response.mayHaveArrived) return { outcome: "unanswered", waitMs: 0, reply: {}, problem: "it doesn't answer" };
    return { outcome: "unreachable", waitMs: 0, reply: {}, problem: `it can't be reached (${response.failure})` };
  }

  const parsed = parseJson(response.text);
  const reply: Reply = Object(parsed);
  const { status, headers: replied } = response;
  const problem = service.problem(status, reply);
  const isLimited = (status === 429 && reply.code !== TOO_MANY_OLD_EDITS) || /^rate_?limited$/.test(reply.error ?? "");
  const isUsedUp = replied["x-ratelimit-remaining"] === "0" && reply.code !== TOO_MANY_OLD_EDITS;
  const untilRefill = isUsedUp ? replied["x-ratelimit-reset-after"] : 0;
  const waitSeconds = isLimited
    ? (reply.retry_after ?? reply.parameters?.retry_after ?? replied["retry-after"] ?? 5)
    : untilRefill;
  const waitMs = Math.min(Number(waitSeconds) || 0, 3600) * 1000;
  if (!problem) return { outcome: "sent", waitMs, reply };
  if (status < 300 && parsed === undefined)
    return { outcome: "garbled", waitMs, reply, problem: "its reply is no JSON" };
  const said = escapeControls(
    String(problem).replaceAll(account.token, "***").replaceAll(encodeURIComponent(account.token), "***").slice(0, 200),
  );
  return {
    outcome: isLimited ? "limited" : failureOf(status, reply, problem),
    waitMs,
    reply,
    problem: `it says "${said}"`,
  };
}

function failureOf(status: number, { parameters }: Reply, problem: string): Exchange["outcome"] {
  if (parameters?.migrate_to_chat_id) return "moved";
  if (GATEWAY_TIMEOUTS.includes(status)) return "unanswered";
  return status >= 500 || status === REQUEST_TIMEOUT || PASSING_SLACK_ERRORS.test(problem) ? "unreachable" : "refused";
}
