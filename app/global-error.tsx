"use client";

import "./globals.css";
import type { FailureProps } from "@/components/ui/failure";
import ErrorPage from "./error";

export default function GlobalError(props: FailureProps) {
  return (
    <html lang="en">
      <body>
        <title>Something went wrong · Gatehouse</title>
        <ErrorPage {...props} />
      </body>
    </html>
  );
}
