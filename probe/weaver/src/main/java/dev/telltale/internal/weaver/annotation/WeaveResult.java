package dev.telltale.internal.weaver.annotation;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The result of weaving one class.
 *
 * @param classFile null if the class stays as it is. An annotation with a mistake is left out, and the others are woven
 * @param purged the names of the traced events that the build's settings left out
 */
@SuppressWarnings("ArrayRecordComponent")
record WeaveResult(
        byte @Nullable [] classFile, Set<String> purged, List<AnnotationError> mistakes, List<String> warnings) {
    static final WeaveResult UNTOUCHED = new WeaveResult(null, Set.of(), List.of(), List.of());
}
