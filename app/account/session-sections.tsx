import { Monitor, Smartphone } from "lucide-react";
import type { ReactNode } from "react";
import { forPage } from "@/app/_lib/for-page";
import { signedIn } from "@/app/_lib/session";
import { Avatar } from "@/components/ui/avatar";
import { Badge, BadgeList } from "@/components/ui/badge";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Row, Rows, Section } from "@/components/ui/section";
import { Time } from "@/components/ui/time";
import { listConnected } from "@/lib/oauth/connected-applications";
import { listDevices } from "@/lib/sessions/devices";
import { disconnectAction, endDeviceAction, endOtherDevicesAction } from "./session-actions";

// Shown to people on their own account page, and to admins on a user's.

interface Props {
  userId: string;
  editable: boolean;
}

const rowButton = { variant: "secondary", size: "sm" } as const;

export async function DevicesSection({ userId, editable }: Props) {
  const { ctx, actor } = await signedIn();
  const devices = await forPage(listDevices(ctx, actor, userId));
  const endAll = actor.id === userId ? "Sign out other devices" : "Sign out everywhere";
  return (
    <Section
      flush
      title="Devices"
      description="Where this account is signed in."
      actions={
        editable &&
        devices.some(({ current }) => !current) && (
          <ConfirmDialog
            trigger={endAll}
            title={`${endAll}?`}
            description="Applications on those devices lose their access too. The password stays as it is."
            confirm="Sign out"
            action={endOtherDevicesAction}
            hidden={{ userId }}
          />
        )
      }
    >
      <Rows>
        {devices.length === 0 && <Nothing>Not signed in anywhere.</Nothing>}
        {devices.map(({ id, name, handheld, ip, createdAt, lastSeenAt, current }) => (
          <Row
            key={id}
            actions={
              current ? (
                <Badge tone="success">This device</Badge>
              ) : (
                editable && (
                  <ConfirmDialog
                    trigger="Sign out"
                    triggerLook={rowButton}
                    triggerLabel={`Sign out ${name}`}
                    title={`Sign out ${name}?`}
                    description="Applications on that device lose their access too."
                    confirm="Sign out"
                    action={endDeviceAction}
                    hidden={{ userId, sessionId: id }}
                  />
                )
              )
            }
          >
            <Entry name={name} picture={handheld ? <Smartphone /> : <Monitor />}>
              {ip && <span>{ip}</span>}
              <span>
                Signed in <Time value={createdAt} format="relative" />
              </span>
              {!current && (
                <span>
                  Active <Time value={lastSeenAt} format="relative" />
                </span>
              )}
            </Entry>
          </Row>
        ))}
      </Rows>
    </Section>
  );
}

export async function ConnectedSection({ userId, editable }: Props) {
  const { ctx, actor } = await signedIn();
  const connected = await forPage(listConnected(ctx, actor, userId));
  return (
    <Section flush title="Connected applications" description="What has access to this account.">
      <Rows>
        {connected.length === 0 && <Nothing>None yet. An application shows here after a sign-in to it.</Nothing>}
        {connected.map(({ id, name, scopes, lastUsedAt }) => (
          <Row
            key={id}
            actions={
              editable && (
                <ConfirmDialog
                  trigger="Disconnect"
                  triggerLook={rowButton}
                  triggerLabel={`Disconnect ${name}`}
                  title={`Disconnect ${name}?`}
                  description="It loses its access on every device. Signing in to it connects it again."
                  confirm="Disconnect"
                  action={disconnectAction}
                  hidden={{ userId, applicationId: id }}
                />
              )
            }
          >
            <Entry name={name} picture={<Avatar name={name} />}>
              <span>
                {lastUsedAt && "Used "}
                <Time value={lastUsedAt} format="relative" fallback="Not signed in" />
              </span>
              {scopes.length > 0 && <BadgeList items={scopes} max={6} />}
            </Entry>
          </Row>
        ))}
      </Rows>
    </Section>
  );
}

export function Entry({ name, picture, children }: { name: string; picture: ReactNode; children: ReactNode }) {
  return (
    <div className="flex items-center gap-3">
      <span className="flex size-8 shrink-0 items-center justify-center text-muted">{picture}</span>
      <div className="min-w-0 wrap-anywhere">
        <p className="font-medium">{name}</p>
        <div className="mt-0.5 flex flex-wrap items-center gap-x-4 gap-y-1 text-[13px] text-muted">{children}</div>
      </div>
    </div>
  );
}

export function Nothing({ children }: { children: string }) {
  return (
    <Row>
      <p className="text-muted">{children}</p>
    </Row>
  );
}
