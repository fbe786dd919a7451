import threads from 'node:worker_threads';

const LONGEST_WAIT_MS = 30_000;

/**
 * Runs `action`, and counts the results that workers sent it. With `awaitsWorker` the calling thread stalls until the
 * first arrives, since it might otherwise do every job before a worker has started.
 */
export async function withWorkerResults(action, { awaitsWorker = true } = {}) {
  const { receiveMessageOnPort } = threads;
  const deadline = Date.now() + LONGEST_WAIT_MS;
  let results = 0;
  threads.receiveMessageOnPort = (port) => {
    let received = receiveMessageOnPort(port);
    while (awaitsWorker && !received && results === 0 && Date.now() < deadline) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
      received = receiveMessageOnPort(port);
    }
    if (received) results++;
    return received;
  };
  try {
    return { value: await action(), results };
  } finally {
    threads.receiveMessageOnPort = receiveMessageOnPort;
  }
}
