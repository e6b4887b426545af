// What each chat service wants, from its own documentation.

export type ServiceName = keyof typeof SERVICES;

export interface Account {
  service: ServiceName;
  token: string;
  channel: string;
  url: string;
}

/** The bars' rows, to be shown in a fixed-width block, and a line of our own beneath. */
export interface Content {
  rows: string;
  ending: string;
}

/** The parts of the services' replies that are read. */
export interface Reply {
  ok?: boolean;
  error?: string;
  code?: number;
  message?: string;
  description?: string;
  id?: string;
  ts?: string;
  channel?: string;
  retry_after?: number;
  result?: { message_id?: number };
  parameters?: { retry_after?: number; migrate_to_chat_id?: number };
}

interface Service {
  title: string;
  /** Python tqdm's name for it. */
  channelVariable: string;
  url: string;
  /** Whether a message with this content is short enough. */
  fits(content: Content): boolean;
  /** The most requests that one chat takes in a minute, where a second between them isn't enough. */
  perMinute?: number;
  /** `posted` is the reply to the first request, and makes this one an edit. */
  request(
    account: Account,
    content: Content,
    posted?: Reply,
  ): { method: string; path: string; headers?: Record<string, string>; body: object };
  /** Why it failed, if it did. */
  problem(status: number, reply: Reply): string | undefined;
}

/** A backtick could end the block, and neither service has an escape for it there. */
const fenced = ({ rows, ending }: Content): string =>
  `\`\`\`\n${rows.replaceAll("`", "'")}\n\`\`\`${ending && `\n${ending}`}`;

/** Mentions and links are all written in angle brackets. */
const slackText = (content: Content): string =>
  fenced(content).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

const slack: Service = {
  title: "Slack",
  channelVariable: "TQDM_SLACK_CHANNEL",
  url: "https://slack.com/api",
  // Its documentation says characters, but an edit is measured in bytes.
  fits: (content) => Buffer.byteLength(slackText(content)) <= 4000,
  request({ token, channel }, content, posted) {
    // An edit needs the channel's id, where a post takes its name too; and it parses mentions unless told not to.
    const target = posted
      ? { channel: posted.channel, ts: posted.ts }
      : { channel, unfurl_links: false, unfurl_media: false };
    const body = { ...target, text: slackText(content), parse: "none", link_names: false };
    return {
      method: "POST",
      path: posted ? "/chat.update" : "/chat.postMessage",
      headers: { authorization: `Bearer ${token}` },
      body,
    };
  },
  problem: (status, { ok, error }) => (ok === true ? undefined : (error ?? `status ${status}`)),
};

const SUPPRESS_EMBEDS = 4;

const discord: Service = {
  title: "Discord",
  channelVariable: "TQDM_DISCORD_CHANNEL_ID",
  url: "https://discord.com/api/v10",
  fits: (content) => fenced(content).length <= 2000,
  request: ({ token, channel }, content, posted) => ({
    method: posted ? "PATCH" : "POST",
    path: `/channels/${encodeURIComponent(channel)}/messages${posted ? `/${encodeURIComponent(posted.id ?? "")}` : ""}`,
    headers: { authorization: `Bot ${token}`, "user-agent": "DiscordBot (tqdm-node, 1)" },
    body: { content: fenced(content), allowed_mentions: { parse: [] }, flags: SUPPRESS_EMBEDS },
  }),
  problem: (status, { id, message }) => (status < 300 && id ? undefined : (message ?? `status ${status}`)),
};

const telegramText = ({ rows, ending }: Content): string => `${rows}\n${ending}`.trimEnd();

const telegram: Service = {
  title: "Telegram",
  channelVariable: "TQDM_TELEGRAM_CHAT_ID",
  url: "https://api.telegram.org",
  fits: (content) => telegramText(content).length <= 4096,
  perMinute: 20,
  request: ({ token, channel }, content, posted) => ({
    method: "POST",
    path: `/bot${token}/${posted ? "editMessageText" : "sendMessage"}`,
    // An entity instead of markup leaves nothing to escape, and a name inside one mentions nobody.
    body: {
      chat_id: channel,
      message_id: posted?.result?.message_id,
      text: telegramText(content),
      entities: [{ type: "pre", offset: 0, length: content.rows.length }],
      link_preview_options: { is_disabled: true },
    },
  }),
  problem: (status, { ok, description }) =>
    ok === true || /message is not modified/.test(description ?? "") ? undefined : (description ?? `status ${status}`),
};

export const SERVICES = { slack, discord, telegram };

/** The account in the environment, or what is wrong with it. Never repeats a value. */
export function accountFor(service: ServiceName, env: NodeJS.ProcessEnv): Account | string {
  const { title, channelVariable, url } = SERVICES[service];
  const prefix = `TQDM_${service.toUpperCase()}`;
  const token = env[`${prefix}_TOKEN`]?.trim();
  const channel = env[channelVariable]?.trim();
  if (!token || !channel) return `${title} needs a token and a channel; set ${prefix}_TOKEN and ${channelVariable}`;
  if (!/^[\w.:+=-]+$/.test(token)) return `${prefix}_TOKEN has characters that no token has; copy it again`;
  return { service, token, channel, url: (env[`${prefix}_URL`] || url).replace(/\/+$/, "") };
}
