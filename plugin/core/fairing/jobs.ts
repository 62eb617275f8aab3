export { fairingJob } from "./fairingJob.js";
