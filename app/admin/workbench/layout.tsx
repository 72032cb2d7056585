import type { ReactNode } from "react";
import { PageHeader } from "@/components/ui/page-header";
import { Tabs } from "@/components/ui/tabs";

const tabs = [
  { label: "Playground", href: "/admin/workbench" },
  { label: "Who can", href: "/admin/workbench/who-can" },
  { label: "Graph", href: "/admin/workbench/graph" },
  { label: "Matrix", href: "/admin/workbench/matrix" },
  { label: "Tests", href: "/admin/workbench/tests" },
  { label: "History", href: "/admin/workbench/history" },
  { label: "Decision log", href: "/admin/workbench/decisions" },
];

export default function WorkbenchLayout({ children }: { children: ReactNode }) {
  return (
    <>
      <PageHeader title="Workbench" description="Explain, test and undo access, with the engine that decides it." />
      <Tabs tabs={tabs} label="Workbench" />
      {children}
    </>
  );
}
