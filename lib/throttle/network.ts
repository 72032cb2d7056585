import ipaddr from "ipaddr.js";

/** What counts as one client: an IPv4 address, or an IPv6 /64, since one subscriber holds at least that many. */
export function clientNetwork(ip: string | null): string {
  if (!ip || !ipaddr.isValid(ip)) return "unknown";
  const address = ipaddr.process(ip);
  if (address instanceof ipaddr.IPv4) return address.toString();
  return `${new ipaddr.IPv6([...address.parts.slice(0, 4), 0, 0, 0, 0]).toString()}/64`;
}
