import { inConsole } from "@/app/_lib/session";
import { DailyChart } from "@/components/console/daily-chart";
import { dailyDeliveries, dailySignIns } from "@/lib/overview/daily-counts";

export async function Charts() {
  const { ctx, actor, org } = await inConsole();
  const [signIns, deliveries] = await Promise.all([
    dailySignIns(ctx, actor, org.id),
    dailyDeliveries(ctx, actor, org.id),
  ]);
  return (
    <div className="grid gap-3 lg:grid-cols-3">
      <DailyChart
        title="Sign-ins"
        href="/admin/audit?event=login"
        days={signIns}
        series={[{ key: "login", label: "Sign-ins", tone: "info" }]}
        empty="Nobody has signed in."
      />
      <DailyChart
        title="Failed sign-ins"
        href="/admin/audit?event=login-failed"
        days={signIns}
        series={[{ key: "login-failed", label: "Failures", tone: "danger" }]}
        empty="No sign-in has failed."
      />
      <DailyChart
        title="Webhook deliveries"
        href="/admin/deliveries"
        days={deliveries}
        series={[
          { key: "success", label: "Delivered", tone: "success" },
          { key: "pending", label: "Pending", tone: "muted" },
          { key: "retrying", label: "Retrying", tone: "warning" },
          { key: "failed", label: "Failed", tone: "danger" },
        ]}
        empty="No webhook has been sent."
      />
    </div>
  );
}
