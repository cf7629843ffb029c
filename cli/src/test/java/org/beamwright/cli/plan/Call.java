package org.beamwright.cli.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;
import org.beamwright.cli.Main;

/** One call of the command line, in this process. */
public record Call(int status, String out, String err) {
    public static Call of(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.commandLine(Main.class)
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(Stream.of(arguments).map(Object::toString).toArray(String[]::new));
        return new Call(status, out.toString(), err.toString());
    }

    Call succeeded() {
        assertThat(status).as(err).isZero();
        return this;
    }

    void refused(String cause) {
        assertThat(err).contains(cause).doesNotContain("Exception");
        assertThat(status).as(err).isEqualTo(2);
        assertThat(out).isEmpty();
    }
}
