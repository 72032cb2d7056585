export const {
  GATEHOUSE_URL = "http://localhost:3000",
  ORGANIZATION = "northwind",
  CLIENT_ID = "helpdesk",
  CLIENT_SECRET = "",
  PORT = "4100",
} = process.env;

if (!CLIENT_SECRET) {
  console.error("Set CLIENT_SECRET to the secret that `npm start -- --demo` printed.");
  process.exit(1);
}
