import { Folder, FolderTree } from "lucide-react";
import Link from "next/link";
import { counted } from "@/components/console/roles/wording";
import { Identity } from "@/components/ui/avatar";
import { Status } from "@/components/ui/badge";
import type { GroupNode } from "@/lib/groups/read-groups";

export function GroupTree({ groups, label }: { groups: readonly GroupNode[]; label?: string }) {
  return (
    <ul aria-label={label} className="grid min-w-0 grid-cols-1 gap-0.5">
      {groups.map(({ id, name, displayName, description, enabled, memberCount, subgroups }) => (
        <li key={id}>
          <Link
            href={`/admin/groups/${id}`}
            prefetch={false}
            className="flex items-center gap-3 rounded-md px-3 py-2 hover:bg-subtle"
          >
            <span className="shrink-0 text-muted">{subgroups.length > 0 ? <FolderTree /> : <Folder />}</span>
            <div className="min-w-0 flex-1">
              <Identity name={name} detail={description || displayName} />
            </div>
            {!enabled && <Status>Disabled</Status>}
            <span className="shrink-0 text-[13px] text-muted">{counted(memberCount, "member")}</span>
          </Link>
          {subgroups.length > 0 && (
            <div className="ml-5 border-l pl-1 sm:pl-2">
              <GroupTree groups={subgroups} />
            </div>
          )}
        </li>
      ))}
    </ul>
  );
}
