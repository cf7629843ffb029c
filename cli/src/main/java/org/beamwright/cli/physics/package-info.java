/** The physicist's commands: the water tank, commissioning and verification. */
@NullMarked
package org.beamwright.cli.physics;

import org.jspecify.annotations.NullMarked;
