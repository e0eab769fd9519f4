package dev.jeton.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;

/** Runs a fuzz target's check on an input and on its {@link Pumping pumped} forms. One thread uses it. */
public final class Fuzzing {
    /** Only {@code ./fuzz} measures time, so that no test of {@code mvn verify} depends on the machine's speed. */
    private static final boolean TIMED = Boolean.getBoolean("fuzz.timed");

    private static final long BASE_NANOS = 100_000_000;
    private static final long NANOS_PER_BYTE = 20_000;
    private static final int TRIES = 3;
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    /** Enough for a target's seeds, which come first. */
    private static final int ALWAYS_PUMPED = 50;

    private static long inputs;

    /** A pumped input costs as much as hundreds of others, so a long run gives pumping half of its time. */
    private static long pumpingCreditNanos;

    /** Parses one input, and throws if the parser crashes or a property does not hold. */
    public interface Check<T> {
        void run(T input) throws Exception;
    }

    private Fuzzing() {}

    /** Checks the input as UTF-8 text. */
    public static void checkText(byte[] input, Check<String> check) throws Exception {
        checkBytes(input, form -> check.run(new String(form, UTF_8)));
    }

    public static void checkBytes(byte[] input, Check<byte[]> check) throws Exception {
        if (!TIMED) {
            check.run(Pumping.plain(input));
            for (byte[] form : Pumping.pumped(input)) {
                check.run(form);
            }
            return;
        }
        long start = THREADS.getCurrentThreadCpuTime();
        checkWithinBudget(Pumping.plain(input), check);
        long between = THREADS.getCurrentThreadCpuTime();
        pumpingCreditNanos += between - start;
        boolean early = inputs++ < ALWAYS_PUMPED;
        if (early || pumpingCreditNanos > 0) {
            for (byte[] form : Pumping.pumped(input)) {
                checkWithinBudget(form, check);
            }
            pumpingCreditNanos = early ? 0 : pumpingCreditNanos - (THREADS.getCurrentThreadCpuTime() - between);
        }
    }

    // One try may pay for loading classes. An input that is slow by itself is slow every time.
    private static void checkWithinBudget(byte[] form, Check<byte[]> check) throws Exception {
        long budget = BASE_NANOS + NANOS_PER_BYTE * form.length;
        long spent = 0;
        for (int i = 0; i < TRIES; i++) {
            long start = THREADS.getCurrentThreadCpuTime();
            check.run(form);
            spent = THREADS.getCurrentThreadCpuTime() - start;
            if (spent <= budget) {
                return;
            }
        }
        throw new AssertionError(form.length + " bytes took " + spent / 1_000_000
                + " ms of CPU time, and the budget is " + budget / 1_000_000 + " ms");
    }
}
