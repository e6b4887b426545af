import { BlockList, isIP } from "node:net";

/** The proxy for this address, by curl's variables. Throws if the variable holds no HTTP address. */
export function proxyFor(url: URL, env: NodeJS.ProcessEnv): URL | undefined {
  const variable = (name: string): string => env[name] || env[name.toUpperCase()] || "";
  const text = variable(`${url.protocol.slice(0, -1)}_proxy`).trim();
  const exceptions = variable("no_proxy")
    .toLowerCase()
    .split(/[\s,]+/);
  if (!text || exceptions.some((exception) => covers(exception, url))) return undefined;
  const proxy = new URL(text.includes("://") ? text : `http://${text}`);
  if (!/^https?:$/.test(proxy.protocol)) throw new Error("not an HTTP proxy");
  return proxy;
}

export function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, "");
}

export function portOf({ port, protocol }: URL): string {
  return port || (protocol === "https:" ? "443" : "80");
}

/** `*`, a domain with its subdomains, an address or a range of them, and perhaps a port. */
function covers(exception: string, url: URL): boolean {
  const host = hostOf(url);
  const [, address = "", bits] = /^(.*)\/(\d{1,3})$/.exec(exception) ?? [];
  if (isIP(address)) return isIP(host) === isIP(address) && isInRange(host, address, Number(bits));
  if (exception === "*" || exception === host) return true;
  const [, name = "", port = portOf(url)] = /^(?:\*?\.|\[)?(.*?)\]?(?::(\d+))?$/s.exec(exception) ?? [];
  return name !== "" && port === portOf(url) && (host === name || (!isIP(host) && host.endsWith(`.${name}`)));
}

function isInRange(host: string, address: string, bits: number): boolean {
  const family = isIP(address) === 4 ? "ipv4" : "ipv6";
  const range = new BlockList();
  range.addSubnet(address, Math.min(bits, family === "ipv4" ? 32 : 128), family);
  return range.check(host, family);
}
