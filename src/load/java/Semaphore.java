// Stands in for the library's class, where the listing asks how many permits or threads there are,
// or starts below 0.
class Semaphore {
    int permits, queued;
    boolean isFair;
    final ReentrantLock line = new ReentrantLock(true);

    Semaphore(int count) { permits = count; }
    Semaphore(int count, boolean fair) { permits = count; isFair = fair; }
    int availablePermits() { return permits; }
    int getQueueLength() { return queued; }
    boolean hasQueuedThreads() { return queued > 0; }
    int drainPermits() { atomic { int all = permits; permits = 0; return all; } }
    void release() { release(1); }
    void release(int count) { atomic { permits += count; } }
    boolean tryAcquire() { return tryAcquire(1); }
    boolean tryAcquire(int count) {
        atomic {
            if (permits < count) return false;
            permits -= count;
            return true;
        }
    }
    void acquireUninterruptibly() { acquire(1); }
    void acquire() { acquire(1); }
    void acquire(int count) {
        atomic {
            if (!(isFair && queued > 0) && tryAcquire(count)) return;
            queued++;
        }
        if (isFair) line.lock();
        while (!leaveLine(count));
        if (isFair) line.unlock();
    }
    boolean leaveLine(int count) {
        atomic {
            if (!tryAcquire(count)) return false;
            queued--;
            return true;
        }
    }
}
