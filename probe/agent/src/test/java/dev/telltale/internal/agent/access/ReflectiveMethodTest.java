package dev.telltale.internal.agent.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class ReflectiveMethodTest {
    static final class Library {
        String own() {
            return "own";
        }

        String get(int index) {
            return "by index";
        }

        String get(String name) {
            return "by name";
        }
    }

    @Test
    void aClassesOwnMethodIsCalled() throws Exception {
        assertThat(new ReflectiveMethod("own", 0).call(new Library())).isEqualTo("own");
    }

    @Test
    void aClassThatIsPrivateToItsModuleIsCalledThroughItsInterface() throws Exception {
        assertThat(new ReflectiveMethod("size", 0).call(List.of(1, 2))).isEqualTo(2);
    }

    @Test
    void anOverloadNeedsItsParameterTypes() throws Exception {
        assertThat(new ReflectiveMethod("get", List.of("int")).call(new Library(), 1))
                .isEqualTo("by index");
        assertThatThrownBy(() -> new ReflectiveMethod("get", 1).call(new Library(), 1))
                .isInstanceOf(NoSuchMethodException.class);
    }

    @Test
    void aMissingMethodIsAnErrorThatNamesIt() {
        ReflectiveMethod missing = new ReflectiveMethod("gone", 0);

        assertThat(missing.existsOn(new Library())).isFalse();
        assertThatThrownBy(() -> missing.call(new Library())).hasMessageContainingAll("Library", "gone");
    }
}
