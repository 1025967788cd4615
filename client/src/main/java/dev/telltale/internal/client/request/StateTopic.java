package dev.telltale.internal.client.request;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.protocol.Message;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;

/**
 * Something that a program reports whenever it changes, and how to read it.
 *
 * @param reader is given the state message, whose field {@code value} has the content
 */
public record StateTopic<T>(String name, Function<Message, T> reader) {
    /** The last value from each program that has reported one. */
    public Map<ProgramRun, T> in(Model model) {
        return read(model.state(name));
    }

    /** Reads messages that {@link Model#state} returned earlier. */
    public Map<ProgramRun, T> read(Map<ProgramRun, Message> states) {
        Map<ProgramRun, T> values = new LinkedHashMap<>();
        states.forEach((program, state) -> values.put(program, reader.apply(state)));
        return values;
    }

    /** The value for a program that has reported nothing. */
    public T empty() {
        return reader.apply(Message.of(null));
    }
}
