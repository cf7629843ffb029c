/** The {@code serve} command, which puts the long-running coordinator together. */
@NullMarked
package org.beamwright.cli.service;

import org.jspecify.annotations.NullMarked;
