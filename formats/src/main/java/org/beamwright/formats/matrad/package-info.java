/** matRad's workspaces: a patient as {@code ct} and {@code cst}, and an influence matrix as {@code dij}. */
@NullMarked
package org.beamwright.formats.matrad;

import org.jspecify.annotations.NullMarked;
