export { errorCode, StartupError } from "@/db/startup-error";
