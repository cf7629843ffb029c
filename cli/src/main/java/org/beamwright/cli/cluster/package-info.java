/** The embedded broker, the commands that run a cluster, and the options of commands that use one. */
@NullMarked
package org.beamwright.cli.cluster;

import org.jspecify.annotations.NullMarked;
