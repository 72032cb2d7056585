import type { AddressInfo } from "node:net";
import { createGuard, remoteEnforcer } from "@gatehouse/guard";
import { protect } from "@gatehouse/guard/express";
import express from "express";
import { CLIENT_ID, CLIENT_SECRET, GATEHOUSE_URL, ORGANIZATION, PORT } from "./settings.js";

const connection = { url: GATEHOUSE_URL, clientId: CLIENT_ID, clientSecret: CLIENT_SECRET };
const guard = createGuard({
  issuer: GATEHOUSE_URL,
  audience: CLIENT_ID,
  enforcer: remoteEnforcer({ ...connection, owner: ORGANIZATION }),
});

const items = new Map(["Kettle", "Lantern", "Compass"].map((name, index) => [String(index + 1), name]));
const notFound = { code: "item.not_found", message: "There is no such item." };
const app = express();

// With no rule, the resource is the path and the action is the method.
app.get("/items", protect(guard), (_req, res) => {
  res.json([...items].map(([id, name]) => ({ id, name })));
});

// Naming the resource lets one permission cover every item.
app
  .route("/items/:id")
  .all(protect(guard, { resource: "/items/:id" }))
  .get(({ params: { id } }, res) => {
    if (items.has(id)) res.json({ id, name: items.get(id) });
    else res.status(404).json(notFound);
  })
  .delete(({ params: { id }, caller }, res) => {
    if (items.delete(id)) res.json({ id, deletedBy: caller?.subject });
    else res.status(404).json(notFound);
  });

const server = app.listen(Number(PORT), "127.0.0.1", (error) => {
  if (error) throw error;
  console.log(`Items are ready at http://127.0.0.1:${(server.address() as AddressInfo).port}`);
});
