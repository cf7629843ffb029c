/**
 * Finds the penalties that make a dose meet its criteria. Read it in this order: a {@code DoseLimit} restates a criterion,
 * a {@code CriterionPenalty} penalises the rows that offend it, a {@code Goal} follows its progress, and {@code Goals}
 * strengthens or gives up each in order of priority.
 */
@NullMarked
package org.beamwright.core.goals;

import org.jspecify.annotations.NullMarked;
