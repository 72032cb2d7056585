import { Play } from "lucide-react";
import { Status } from "@/components/ui/badge";
import { Switch } from "@/components/ui/choice-fields";
import { DescriptionList } from "@/components/ui/description-list";
import { Dialog } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import { Form, SubmitButton } from "@/components/ui/form";
import { Time } from "@/components/ui/time";
import type { FormAction } from "@/lib/forms/schemas";
import type { ScheduleView } from "@/lib/schedules/schemas";

function interval(minutes: number): string {
  const [count, unit] =
    minutes % 1440 === 0 ? [minutes / 1440, "day"] : minutes % 60 === 0 ? [minutes / 60, "hour"] : [minutes, "minute"];
  return count === 1 ? `every ${unit}` : `every ${count} ${unit}s`;
}

function State({ activity, enabled, lastOutcome }: ScheduleView) {
  if (activity !== "idle") return <Status tone="info">{activity === "running" ? "Running" : "Queued"}</Status>;
  if (lastOutcome === "failed") return <Status tone="danger">Failed</Status>;
  if (!enabled) return <Status>Paused</Status>;
  return lastOutcome && <Status tone="success">Succeeded</Status>;
}

function Settings({ schedule, action }: { schedule: ScheduleView; action: FormAction }) {
  const { name, version, title, enabled, everyMinutes, settings } = schedule;
  const description =
    settings.length > 0 && "What is deleted cannot be brought back. Enter 0 days to keep it for ever.";
  return (
    <Dialog title={title} description={description} trigger="Settings" triggerLabel={`Settings: ${title}`}>
      <Form action={action} hidden={{ name, version }} submit="Save">
        <TextField
          name="everyMinutes"
          label="Minutes between runs"
          inputMode="numeric"
          defaultValue={everyMinutes}
          required
        />
        {settings.map(({ name, label, value }) => (
          <TextField key={name} name={name} label={label} inputMode="numeric" defaultValue={value} required />
        ))}
        <Switch name="enabled" label="Run on schedule" defaultChecked={enabled} />
      </Form>
    </Dialog>
  );
}

export function ScheduleRow({
  schedule,
  update,
  run,
}: {
  schedule: ScheduleView;
  update: FormAction;
  run: FormAction;
}) {
  const { name, title, description, everyMinutes, nextRunAt, lastRunAt, lastResult } = schedule;
  const next = nextRunAt && (
    <>
      <Time value={nextRunAt} format="datetime" />, then {interval(everyMinutes)}
    </>
  );
  return (
    <li className="flex flex-wrap items-start gap-x-6 gap-y-3 p-4 sm:p-5">
      <div className="min-w-0 flex-1 basis-80">
        <div className="flex flex-wrap items-center gap-2">
          <h3 className="font-medium">{title}</h3>
          <span role="status">
            <State {...schedule} />
          </span>
        </div>
        <p className="mt-1 mb-3 text-[13px] leading-5 text-muted">{description}</p>
        <DescriptionList
          items={[
            { label: "Last run", value: <Time value={lastRunAt} /> },
            { label: "Result", value: lastResult },
            { label: "Next run", value: next ?? "None while paused" },
          ]}
        />
      </div>
      <div className="flex items-start gap-2">
        <Settings schedule={schedule} action={update} />
        <Form action={run} hidden={{ name }}>
          <SubmitButton variant="secondary" aria-label={`Run now: ${title}`}>
            <Play /> Run now
          </SubmitButton>
        </Form>
      </div>
    </li>
  );
}
