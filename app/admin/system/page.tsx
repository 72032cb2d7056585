import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { inConsole } from "@/app/_lib/session";
import { KeepFresh } from "@/components/console/system/keep-fresh";
import { ScheduleRow } from "@/components/console/system/schedule-row";
import { Status, type Tone } from "@/components/ui/badge";
import { type Column, Table } from "@/components/ui/data-table";
import { PageHeader } from "@/components/ui/page-header";
import { Row, Rows, Section } from "@/components/ui/section";
import { Time } from "@/components/ui/time";
import { listSchedules } from "@/lib/schedules/read-schedules";
import { type LaneView, listLanes, listServices, type ServiceView } from "@/lib/system/read-system";
import { runScheduleAction, updateScheduleAction } from "./actions";

export const metadata: Metadata = { title: "System" };

const states: Record<ServiceView["state"], { tone: Tone; label: string }> = {
  healthy: { tone: "success", label: "Healthy" },
  unhealthy: { tone: "warning", label: "Unhealthy" },
  failed: { tone: "danger", label: "Failed" },
  off: { tone: "neutral", label: "Off" },
};

function Count({ value }: { value: number }) {
  return <span className={value > 0 ? "tabular-nums" : "text-muted"}>{value.toLocaleString("en")}</span>;
}

const laneColumns: Column<LaneView>[] = [
  {
    header: "Lane",
    cell: ({ id, waitingSince }) => (
      <>
        <p className="font-medium first-letter:uppercase">{id}</p>
        {waitingSince && (
          <p className="text-[13px] text-muted">
            Oldest due <Time value={waitingSince} />
          </p>
        )}
      </>
    ),
  },
  { header: "Running", align: "right", cell: ({ running }) => <Count value={running} /> },
  { header: "Waiting", align: "right", cell: ({ waiting }) => <Count value={waiting} /> },
  { header: "Later", align: "right", hideBelow: "sm", cell: ({ later }) => <Count value={later} /> },
  { header: "Dead", align: "right", cell: ({ dead }) => <Count value={dead} /> },
];

export default async function SystemPage() {
  const { ctx, actor } = await inConsole();
  const [services, lanes, schedules] = await forPage(
    Promise.all([listServices(ctx, actor), listLanes(ctx, actor), listSchedules(ctx, actor)]),
  );
  const busy = schedules.some(({ activity }) => activity !== "idle");
  return (
    <>
      <KeepFresh everyMs={busy ? 1000 : 10_000} />
      <PageHeader title="System" description="What runs in the background, for every organization." />
      <Section flush title="Scheduled tasks" description="Each runs once when it is due, however many nodes there are.">
        <Rows>
          {schedules.map((schedule) => (
            <ScheduleRow
              key={schedule.name}
              schedule={schedule}
              update={updateScheduleAction}
              run={runScheduleAction}
            />
          ))}
        </Rows>
      </Section>
      <div className="grid items-start gap-6 xl:grid-cols-2">
        <Section flush title="Services" description="On the node that served this page.">
          <Rows>
            {services.map(({ id, state, detail }) => (
              <Row key={id} actions={<Status tone={states[state].tone}>{states[state].label}</Status>}>
                <p className="font-medium first-letter:uppercase">{id}</p>
                {detail && <p className="text-[13px] wrap-anywhere text-muted first-letter:uppercase">{detail}</p>}
              </Row>
            ))}
          </Rows>
        </Section>
        <Section
          title="Queue"
          description="Shared by all nodes. A dead job has used all its attempts; the log says why."
        >
          <Table label="Queue" columns={laneColumns} rows={lanes} />
        </Section>
      </div>
    </>
  );
}
