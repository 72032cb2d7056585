import type { Context } from "@/lib/context";
import type { Setting, SettingName } from "./schemas";

/** Work that recurs. A run may be cut short and started again, so it must do no harm twice. */
export interface ScheduledTask<Name extends SettingName = SettingName> {
  title: string;
  description: string;
  /** Until an owner changes it. */
  everyMinutes: number;
  settings: Setting<Name>[];
  /** Resolves to a sentence that says what it did. */
  run(ctx: Context, settings: Record<Name, number>, signal: AbortSignal): Promise<string>;
}

/** "1 session", "2 sessions". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}
