import { PortalFrame } from "@/components/portal/portal-frame";
import PortalNotFound from "./(portal)/not-found";

export { metadata } from "./(portal)/not-found";

/** Outside the portal's layout, so it brings the frame itself. */
export default function NotFound() {
  return (
    <PortalFrame>
      <PortalNotFound />
    </PortalFrame>
  );
}
