/** Python that defines `limited(most, work)`: as `timed`, but it gives up after `most` seconds and returns None. */
export const LIMITED = `
import signal
class OutOfTime(BaseException): pass
def give_up(*_): raise OutOfTime()
signal.signal(signal.SIGALRM, give_up)
def limited(most, work):
    global seconds
    signal.setitimer(signal.ITIMER_REAL, most)
    try:
        return timed(work)
    except OutOfTime:
        seconds += most
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)`;
