import { buildProgram, execute, start } from "@nexacore/testkit";
import { useCluster } from "@nexacore/testkit/cluster";
import { expect, test } from "vitest";

const JOBS = 10_000;
const MIDWAY = 4000;
const CONCURRENCY = 16;
const EVENTUALLY = { timeout: 150_000, interval: 200 };

// Each run of a job is on record from its start to its end, by the server's clock.
const PROGRAM = `
use async.task
use core.env
use core.time
use db.jobs.{Job, Queue}
use db.postgres.Pool

async fn run(pool: Pool, worker: String, job: Job<Int>) -> Result<Void>:
    let id = await pool.query_one<Int>("insert into runs (job, worker) values ($1, $2) returning id", [job.payload, worker])?
    // So that the kill is sure to find this worker in the middle of jobs.
    if worker == "doomed" and job.payload > ${MIDWAY}: await task.sleep(time.days(1))
    await pool.exec("update runs set ended = clock_timestamp() where id = $1", [id])?

async fn main() -> Result<Void>:
    let pool = Pool.connect(env.require("DATABASE_URL"), max: 8)?
    let queue = await Queue<Int>.open(pool, "numbers", lease: time.seconds(4))?
    match env.args():
        [worker] => await queue.work(async fn(job) => await run(pool, worker, job), concurrency: ${CONCURRENCY})?
        _ =>
            let tx = await pool.begin()?
            for number in 0..${JOBS}:
                await queue.enqueue(tx, number)?
            await tx.commit()?
`;

const cluster = useCluster();

test("three workers, one killed midway, finish every job, and never two the same at once", async () => {
  const binary = await buildProgram(PROGRAM);
  const env = { DATABASE_URL: cluster().url() };
  const count = (rows: string) => Number(cluster().psql(`select count(*) from ${rows}`));
  cluster().psql(`create table runs (id serial primary key, job int, worker text,
    began timestamptz default clock_timestamp(), ended timestamptz)`);
  expect((await execute(binary, [], { env })).status).toBe(0);

  const [doomed, ...survivors] = ["doomed", "second", "third"].map((name) =>
    start(binary, [name], { env }),
  );
  const stuck = `runs where worker = 'doomed' and job > ${MIDWAY}`;
  await expect.poll(() => count(stuck), EVENTUALLY).toBe(CONCURRENCY);
  await doomed.stop("SIGKILL");
  cluster().psql("create table death as select clock_timestamp() as at");
  await expect.poll(() => count("nexacore_jobs"), EVENTUALLY).toBe(0);
  for (const { status } of await Promise.all(survivors.map((each) => each.stop()))) {
    expect(status).toBe(0);
  }

  expect(count("(select distinct job from runs where ended is not null) finished")).toBe(JOBS);
  expect(count("runs where ended is null")).toBe(CONCURRENCY);
  expect(count("(select distinct worker from runs where ended is not null) busy")).toBe(3);
  const overlaps = `death, runs a join runs b using (job)
    where a.id < b.id and b.began < coalesce(a.ended, death.at)`;
  expect(count(overlaps)).toBe(0);
});
