import type { Refusal } from "@/lib/refusal";

/** Casdoor's reply, which its SDKs expect of every route. */
export interface Envelope {
  status: "ok" | "error";
  msg: string;
  sub: string;
  name: string;
  data: unknown;
  data2: unknown;
  data3: unknown;
}

export function ok(data: unknown = null, data2: unknown = null): Envelope {
  return { status: "ok", msg: "", sub: "", name: "", data, data2, data3: null };
}

export function affected(changed: boolean, data2?: unknown): Envelope {
  return ok(changed ? "Affected" : "Unaffected", data2);
}

export function refused({ code, message, field }: Refusal): Envelope & { code: string; field?: string } {
  return { ...ok(), status: "error", msg: message, code, field };
}
