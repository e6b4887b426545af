import { escapeControls } from "../../text/escape.js";
import { type Account, type Content, type Reply, SERVICES } from "./services.js";

const TIMEOUT_MS = 10_000;
const AFTER_CONNECTING = /^(?:UND_ERR_SOCKET|ECONNRESET|EPIPE)$/;
const PASSING_SLACK_ERRORS = /^(?:internal_error|fatal_error|service_unavailable|request_timeout)$/;

export interface Exchange {
  outcome: "sent" | "limited" | "unreachable" | "unanswered" | "refused";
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
  let response: Response;
  try {
    response = await fetch(account.url + path, {
      method,
      headers: { ...headers, "content-type": "application/json; charset=utf-8" },
      body: JSON.stringify(body),
      // A redirect could carry the token elsewhere.
      redirect: "manual",
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
  } catch (error) {
    // Its message may quote the address, and Telegram's holds the token.
    const { name, cause } = error as Error & { cause?: { code?: string } };
    if (name === "TimeoutError" || AFTER_CONNECTING.test(cause?.code ?? ""))
      return { outcome: "unanswered", waitMs: 0, reply: {}, problem: "it doesn't answer" };
    return {
      outcome: "unreachable",
      waitMs: 0,
      reply: {},
      problem: `it can't be reached (${cause?.code ?? "bad address"})`,
    };
  }

  const reply: Reply = Object(await response.json().catch(() => ({})));
  const { status } = response;
  const header = (name: string): string | null => response.headers.get(name);
  const problem = service.problem(status, reply);
  const isLimited = status === 429 || /^rate_?limited$/.test(reply.error ?? "");
  const untilRefill = header("x-ratelimit-remaining") === "0" ? header("x-ratelimit-reset-after") : 0;
  const waitSeconds = isLimited
    ? (reply.retry_after ?? reply.parameters?.retry_after ?? header("retry-after") ?? 5)
    : untilRefill;
  const waitMs = Math.min(Number(waitSeconds) || 0, 3600) * 1000;
  if (!problem) return { outcome: "sent", waitMs, reply };
  const isPassing = status >= 500 || PASSING_SLACK_ERRORS.test(problem);
  const said = escapeControls(
    String(problem).replaceAll(account.token, "***").replaceAll(encodeURIComponent(account.token), "***").slice(0, 200),
  );
  return {
    outcome: isLimited ? "limited" : isPassing ? "unreachable" : "refused",
    waitMs,
    reply,
    problem: `it says "${said}"`,
  };
}
