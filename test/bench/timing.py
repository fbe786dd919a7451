import statistics
import time


def timed(action):
    """The milliseconds that one call takes, and its result."""
    start = time.perf_counter()
    result = action()
    return (time.perf_counter() - start) * 1000, result


def median_ms(action, runs=5):
    action()
    return statistics.median(timed(action)[0] for _ in range(runs))
