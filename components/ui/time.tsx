"use client";

import { useHydrated } from "./use-hydrated";

const formats = {
  date: { dateStyle: "medium" },
  datetime: { dateStyle: "medium", timeStyle: "short" },
  exact: { dateStyle: "medium", timeStyle: "long" },
} satisfies Record<string, Intl.DateTimeFormatOptions>;

const units = [
  ["day", 86_400_000],
  ["hour", 3_600_000],
  ["minute", 60_000],
] as const;

/** "3 hours ago", or nothing beyond a month, where the date reads better. */
function fromNow(date: Date): string | undefined {
  const distance = date.getTime() - Date.now();
  if (Math.abs(distance) > 30 * 86_400_000) return undefined;
  const [unit, length] = units.find(([, length]) => Math.abs(distance) >= length) ?? [];
  return unit ? new Intl.RelativeTimeFormat("en").format(Math.trunc(distance / length), unit) : "just now";
}

interface TimeProps {
  value: Date | string | null | undefined;
  format?: keyof typeof formats | "relative";
  fallback?: string;
}

/** A moment in the reader's time zone, with the exact time on hover. The server, which cannot know it, sends UTC. */
export function Time({ value, format = "relative", fallback = "Never" }: TimeProps) {
  const hydrated = useHydrated();
  if (!value) return <span className="text-muted">{fallback}</span>;
  const date = new Date(value);
  const write = (style: keyof typeof formats) =>
    date.toLocaleString("en", { ...formats[style], timeZone: hydrated ? undefined : "UTC" });
  const text = format === "relative" ? (hydrated && fromNow(date)) || write("date") : write(format);
  return (
    // Node and browsers space the same format differently.
    <time
      dateTime={date.toISOString()}
      title={write("exact")}
      className={format === "exact" ? undefined : "whitespace-nowrap"}
      suppressHydrationWarning
    >
      {text}
    </time>
  );
}
