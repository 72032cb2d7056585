"use client";

import { useEffect } from "react";

/** Sends the browser to `href` by a real navigation, which Next's router would turn into a fetch. */
export function Leave({ href }: { href: string }) {
  useEffect(() => window.location.replace(href), [href]);
  return (
    <noscript>
      <meta httpEquiv="refresh" content={`0;url=${href}`} />
    </noscript>
  );
}
