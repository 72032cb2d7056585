import type { Routes } from "../types";
import { referencePage, type ApiDocument } from "./reference-page";

const options = { config: { public: true }, schema: { hide: true } };

export const openApiRoutes: Routes = (api) => {
  api.get("/api/openapi.json", options, () => api.swagger());

  api.get("/api/docs", options, (_request, reply) =>
    reply
      .type("text/html; charset=utf-8")
      .header("content-security-policy", "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'")
      .send(referencePage(api.swagger() as object as ApiDocument)),
  );
};
