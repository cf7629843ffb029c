/** The long-running coordinator: who leads, the journal of jobs, their folders and their turns. */
@NullMarked
package org.beamwright.coordinator.service;

import org.jspecify.annotations.NullMarked;
