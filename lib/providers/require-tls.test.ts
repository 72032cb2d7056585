import { expect, test } from "vitest";
import { requireTls } from "./require-tls";

test.each(["https://id.example", "http://localhost:8000", "http://127.0.0.2/token", "http://[::1]:8000"])(
  "accepts %s",
  (address) => expect(() => requireTls(address)).not.toThrow(),
);

test.each([
  "http://id.example",
  "HTTP://id.example",
  "http://10.0.0.1",
  "http://127.0.0.1.example",
  "http://localhost.example",
])("refuses %s", (address) => expect(() => requireTls(address)).toThrow("must use https"));
