// The queue's tables are graphile-worker's to change, so a backup holds jobs and not those tables. Locks are left
// behind: a job that was running gets its attempt back, and runs again.

export const selectJobs = `
  select
    job.id, job.task_identifier, stored.payload, job.queue_name, job.run_at, job.max_attempts, job.key, job.priority,
    (select array_agg(flag) from jsonb_object_keys(job.flags) as flag),
    greatest(job.attempts - (job.locked_at is not null)::int, 0), job.last_error
  from graphile_worker.jobs as job join graphile_worker._private_jobs as stored using (id)
  order by job.id`;

export const createSavedJobs = `
  create temporary table saved_jobs (
    id bigint, task text, payload json, queue text, run_at timestamptz, max_attempts int, key text, priority int,
    flags text[], attempts int, last_error text
  ) on commit drop`;

export const addSavedJobs = `
  update saved_jobs
  set id = (graphile_worker.add_job(task, payload, queue, run_at, max_attempts, key, priority, flags)).id;

  update graphile_worker._private_jobs as job
  set attempts = saved.attempts, last_error = saved.last_error
  from saved_jobs as saved
  where saved.id = job.id`;
