import type { LookupAddress } from "node:dns";
import { lookup } from "node:dns/promises";
import ipaddr from "ipaddr.js";
import { Refusal } from "@/lib/refusal";

type Address = ipaddr.IPv4 | ipaddr.IPv6;

const globalUnicast = ipaddr.parseCIDR("2000::/3");
const nat64 = ipaddr.parseCIDR("64:ff9b::/96");

function within(address: Address, [network, bits]: [Address, number]): boolean {
  return address.kind() === network.kind() && address.match(network, bits);
}

/** An IPv6 address that stands for an IPv4 one is judged as that. */
function destination(text: string): Address {
  const address = ipaddr.process(text);
  return within(address, nat64) ? ipaddr.fromByteArray(address.toByteArray().slice(12)) : address;
}

/** Whether an IP address is public, or in one of the `allow` ranges. */
export function mayReach(text: string, allow: readonly string[]): boolean {
  if (!ipaddr.isValid(text)) return false;
  const address = destination(text);
  const isPublic = address.range() === "unicast" && (address.kind() === "ipv4" || within(address, globalUnicast));
  return isPublic || allow.some((range) => within(address, ipaddr.parseCIDR(range)));
}

/** The addresses of `host` that may be reached. Connect to these: a second look-up could give others. */
export async function reachableAddresses(
  host: string,
  allow: readonly string[],
): Promise<[LookupAddress, ...LookupAddress[]]> {
  const found = await lookup(host, { all: true }).catch(() => []);
  if (found.length === 0) {
    throw new Refusal("outbound.unreachable", { message: `The name ${host} was not found. Check its spelling.` });
  }
  const [first, ...others] = found.filter(({ address }) => mayReach(address, allow));
  if (first) return [first, ...others];
  throw new Refusal("outbound.blocked", {
    message: `${host} is not a public address. To reach it, add its range to GATEHOUSE_OUTBOUND_ALLOW.`,
  });
}
