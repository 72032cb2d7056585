import { linkRequestTask } from "@/lib/accounts/request-link";
import { deliverTask } from "@/lib/deliveries/deliver";
import { jobs } from "@/lib/job-runs/registry";
import { sendMailTask } from "@/lib/mail/queue-mail";
import { signInMailTask } from "@/lib/mailed-sign-in/request";
import { codeRequestTask } from "@/lib/verification-codes/request-code";
import { backChannelLogoutTask } from "@/lib/oauth/back-channel";
import { runScheduleTask } from "@/lib/schedules/run-schedule";
import type { Lane } from "./worker";

// Every task, by the lane that runs it. Each lane is a service in server/services.ts.

export const jobsLane: Lane = { name: "jobs", concurrency: 2, tasks: jobs.map(({ task }) => task) };

export const mailLane: Lane = {
  name: "mail",
  concurrency: 4,
  tasks: [linkRequestTask, codeRequestTask, signInMailTask, sendMailTask],
};

export const logoutLane: Lane = { name: "logout", concurrency: 4, tasks: [backChannelLogoutTask] };

export const webhookLane: Lane = { name: "webhook", concurrency: 32, tasks: [deliverTask] };

export const scheduleLane: Lane = { name: "schedules", concurrency: 2, tasks: [runScheduleTask] };
