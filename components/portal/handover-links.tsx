import { buttonClass } from "@/components/ui/button";
import { Divider } from "./portal-card";

/** Plain links, because the router would fetch these addresses instead of going there. */
export function HandoverLinks({ links, divided }: { links: { label: string; href: string }[]; divided?: boolean }) {
  if (links.length === 0) return null;
  return (
    <>
      {divided && <Divider />}
      <div className="flex flex-col gap-2">
        {links.map(({ label, href }) => (
          <a key={href} className={buttonClass({ full: true })} href={href}>
            {label}
          </a>
        ))}
      </div>
    </>
  );
}
