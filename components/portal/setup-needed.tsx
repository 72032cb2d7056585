import { PortalCard } from "./portal-card";

/** Stands in for the portal until there is an owner. */
export function SetupNeeded({ title = "Finish setting up", remote }: { title?: string; remote?: boolean }) {
  return (
    <PortalCard title={title} description="This Gatehouse has no admin yet.">
      <p>Open the setup link that it printed when it started. If the link is lost, restart it to get a new one.</p>
      {!remote && (
        <div className="flex flex-col gap-2 text-muted">
          <p>Or start it with these two variables set:</p>
          <code className="font-mono text-[13px] text-foreground">
            GATEHOUSE_ADMIN_EMAIL
            <br />
            GATEHOUSE_ADMIN_PASSWORD
          </code>
        </div>
      )}
    </PortalCard>
  );
}
