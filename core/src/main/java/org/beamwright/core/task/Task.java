package org.beamwright.core.task;

/** Work whose result depends on its own fields alone, so that any worker may run it, any number of times. */
public interface Task<R> {
    R run(Workspace workspace);
}
