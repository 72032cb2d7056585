import clsx from "clsx";
import Link from "next/link";
import type { Day } from "@/lib/overview/daily-counts";

const tones = { info: "bg-info", success: "bg-success", warning: "bg-warning", danger: "bg-danger", muted: "bg-muted" };

export interface Series {
  /** Its name in each day's counts. */
  key: string;
  label: string;
  tone: keyof typeof tones;
}

interface DailyChartProps {
  title: string;
  /** Where the things counted are listed. */
  href?: string;
  days: Day[];
  series: Series[];
  empty: string;
}

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const number = (value = 0) => value.toLocaleString("en");
const dateText = ({ date }: Day) =>
  new Date(date).toLocaleDateString("en", { month: "short", day: "numeric", timeZone: "UTC" });

/** A stacked bar for each day. Screen readers get the same figures as a table. */
export function DailyChart({ title, href, days, series, empty }: DailyChartProps) {
  const totals = series.map(({ key }) => sum(days.map(({ counts }) => counts[key] ?? 0)));
  const total = sum(totals);
  return (
    <section aria-label={title} className="card relative flex min-w-0 flex-col gap-2 p-4 sm:px-5">
      <div className="flex items-baseline justify-between gap-2 text-[13px] text-muted">
        <h2 className="font-medium">
          {href ? (
            <Link href={href} prefetch={false} className="rounded-xs hover:text-foreground hover:underline">
              {title}
            </Link>
          ) : (
            title
          )}
        </h2>
        <span className="text-xs">Last {days.length} days</span>
      </div>
      <p className="text-2xl font-semibold tracking-tight tabular-nums">{number(total)}</p>
      {total === 0 ? (
        <p className="grid min-h-16 flex-1 place-items-center rounded-lg border border-dashed px-4 text-center text-[13px] text-muted">
          {empty}
        </p>
      ) : (
        <>
          <Bars days={days} series={series} />
          <Figures title={title} days={days} series={series} />
        </>
      )}
      {total > 0 && series.length > 1 && (
        <ul className="flex flex-wrap gap-x-3 gap-y-1 text-xs text-muted">
          {series.map(({ key, label, tone }, index) => (
            <li key={key} className="flex items-center gap-1.5">
              <span className={clsx("size-2 rounded-xs", tones[tone])} />
              {label} {number(totals[index])}
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}

function Bars({ days, series }: Pick<DailyChartProps, "days" | "series">) {
  const peak = Math.max(...days.map(({ counts }) => sum(series.map(({ key }) => counts[key] ?? 0))));
  const [first] = days;
  return (
    <div aria-hidden className="grid gap-1 text-xs text-muted">
      <span className="text-right tabular-nums">Peak {number(peak)}</span>
      <div className="flex h-20 gap-1 border-b border-border-strong">
        {days.map((day) => (
          <div
            key={day.date}
            title={[dateText(day), ...series.map(({ key, label }) => `${label}: ${number(day.counts[key])}`)].join(
              "\n",
            )}
            className="flex flex-1 flex-col-reverse gap-px hover:bg-subtle"
          >
            {series.map(({ key, tone }) => {
              const share = (day.counts[key] ?? 0) / peak;
              // The least height keeps one failure among thousands in sight.
              const look = clsx("min-h-0.5 rounded-xs", tones[tone]);
              return share > 0 && <div key={key} className={look} style={{ height: `${share * 100}%` }} />;
            })}
          </div>
        ))}
      </div>
      <div className="flex justify-between">
        <span>{first && dateText(first)}</span>
        <span>Today (UTC)</span>
      </div>
    </div>
  );
}

function Figures({ title, days, series }: Pick<DailyChartProps, "title" | "days" | "series">) {
  return (
    <div className="sr-only">
      <table aria-label={`${title} by day`}>
        <thead>
          <tr>
            <th scope="col">Day (UTC)</th>
            {series.map(({ key, label }) => (
              <th key={key} scope="col">
                {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {days.map((day) => (
            <tr key={day.date}>
              <th scope="row">{dateText(day)}</th>
              {series.map(({ key }) => (
                <td key={key}>{number(day.counts[key])}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
