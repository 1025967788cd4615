package dev.telltale.internal.value;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Classes that compilers generate keep variables under other names, which masking by name cannot recognise. */
class GeneratedFieldsTest {
    private record StateMachine(int label, Object L$0, Object f$1, Object arg$2) {}

    @Test
    void numberedVariablesAreLeftOut() {
        assertThat(Values.copy(new StateMachine(1, "hunter2", "hunter2", "hunter2")))
                .isEqualTo(Map.of("@class", "StateMachine", "label", 1L));
    }

    @Test
    void capturedVariablesAreLeftOut() {
        String password = String.valueOf("hunter2");
        Supplier<String> lambda = () -> password;
        Object anonymous = new Object() {
            @Override
            public String toString() {
                return password;
            }
        };

        assertThat(Values.copy(lambda)).isEqualTo("<lambda>");
        assertThat(Values.copy(anonymous)).isEqualTo("<GeneratedFieldsTest$1>");
    }
}
