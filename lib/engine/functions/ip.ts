import { isIP } from "node:net";
import ipaddr from "ipaddr.js";
import { quote } from "../errors";
import { badRequest } from "../matcher/values";

type Address = ipaddr.IPv4 | ipaddr.IPv6;

/** As strict as Go: no `10.1`, octal, hexadecimal or zone. An IPv4 address written as IPv6 is IPv4. */
export function parseAddress(text: string): Address {
  if (!isIP(text) || text.includes("%")) badRequest(`${quote(text)} is not an IP address. Write it like 10.0.0.1.`);
  // ipaddr.js would take `::10.0.0.1` for `::ffff:10.0.0.1`, which is another address.
  return ipaddr.process(text.replace(/^::(?=\d+\.)/, "0:0:0:0:0:0:"));
}

export function parseRange(text: string): [Address, number] {
  const [, host = text, length] = /^([^/]*)\/(\d{1,3})$/.exec(text) ?? [];
  const address = parseAddress(host);
  const width = address.kind() === "ipv4" ? 32 : 128;
  if (length === undefined) return [address, width];
  const bits = Number(length) - (host.includes(":") ? 128 - width : 0);
  if (bits < 0 || bits > width) badRequest(`${quote(text)} is not an IP range. Write it like 10.0.0.0/8.`);
  return [address, bits];
}

export function ipMatch(text: string, range: string): boolean {
  const address = parseAddress(text);
  const [network, bits] = parseRange(range);
  return address.kind() === network.kind() && address.match(network, bits);
}
