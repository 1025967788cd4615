package dev.telltale.internal.value;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * How a class can be read without running application code. JDK classes are listed by their exact names: a subclass may
 * override anything, and wrappers such as {@code Collections.unmodifiableList} call into what they wrap, or take its lock.
 */
enum ClassShape {
    BOOLEAN,
    WHOLE,
    FLOATING,
    DECIMAL,
    CHARACTERS,
    PRINTABLE,
    ENUM,
    THROWABLE,
    HOLDER,
    ARRAY,
    COLLECTION,
    MAP,
    OBJECT,
    OPAQUE;

    private static final ClassShape[] ALL = values();

    private static final Set<String> SAFE_CONTAINERS = Set.of(
            "ArrayList",
            "LinkedList",
            "ArrayDeque",
            "PriorityQueue",
            "HashSet",
            "LinkedHashSet",
            "TreeSet",
            "RegularEnumSet",
            "JumboEnumSet",
            "HashMap",
            "LinkedHashMap",
            "TreeMap",
            "EnumMap",
            "IdentityHashMap",
            "Arrays$ArrayList",
            "ArrayList$SubList",
            "HashMap$KeySet",
            "HashMap$Values",
            "LinkedHashMap$LinkedKeySet",
            "LinkedHashMap$LinkedValues",
            "concurrent.ConcurrentHashMap",
            "concurrent.ConcurrentHashMap$KeySetView",
            "concurrent.ConcurrentSkipListMap",
            "concurrent.CopyOnWriteArrayList",
            "concurrent.CopyOnWriteArraySet",
            "concurrent.ConcurrentLinkedQueue",
            "concurrent.ConcurrentLinkedDeque");

    private static final Set<String> SAFE_TO_PRINT = Set.of(
            "java.lang.Character",
            "java.lang.Class",
            "java.lang.StackTraceElement",
            "java.util.UUID",
            "java.util.Locale",
            "java.util.Currency",
            "java.util.Date",
            "java.util.OptionalInt",
            "java.util.OptionalLong",
            "java.util.OptionalDouble",
            "java.util.regex.Pattern",
            "java.sql.Date",
            "java.sql.Time",
            "java.sql.Timestamp",
            "java.io.File",
            "java.net.URI",
            "java.net.Inet4Address",
            "java.net.Inet6Address",
            "java.net.InetSocketAddress",
            "sun.nio.fs.UnixPath",
            "sun.nio.fs.WindowsPath");

    /** Supertypes of what compilers and proxy libraries make to carry a call's arguments or a closure's variables. */
    private static final Set<String> CALL_STATE = Set.of(
            "kotlin.coroutines.Continuation",
            "kotlin.jvm.internal.CallableReference",
            "kotlin.jvm.internal.AdaptedFunctionReference",
            "kotlin.jvm.internal.Lambda",
            "groovy.lang.Closure",
            "org.aopalliance.intercept.Invocation",
            "org.aspectj.lang.JoinPoint",
            "org.aspectj.runtime.internal.AroundClosure",
            "jakarta.interceptor.InvocationContext",
            "javax.interceptor.InvocationContext",
            "org.mockito.invocation.InvocationOnMock",
            "org.mockito.invocation.MockHandler");

    // The cached values have JDK types. An object of our own type, stored on a JDK class, would keep our class loader
    // alive.
    private static final ClassValue<Integer> SHAPES = new ClassValue<>() {
        @Override
        protected Integer computeValue(Class<?> type) {
            return classify(type).ordinal();
        }
    };

    private static final ClassValue<Field[]> FIELDS = new ClassValue<>() {
        @Override
        protected Field[] computeValue(Class<?> type) {
            List<Field> readable = new ArrayList<>();
            for (Class<?> owner = type; owner != null && !isJdk(owner); owner = owner.getSuperclass()) {
                for (Field field : owner.getDeclaredFields()) {
                    if (!Modifier.isStatic(field.getModifiers()) && !isGenerated(field) && field.trySetAccessible()) {
                        readable.add(field);
                    }
                }
            }
            return readable.toArray(Field[]::new);
        }
    };

    static ClassShape of(Class<?> type) {
        return ALL[SHAPES.get(type)];
    }

    /** The instance fields that an application class and its application superclasses let us read. */
    static Field[] fields(Class<?> type) {
        return FIELDS.get(type);
    }

    static boolean isJdk(Class<?> type) {
        ClassLoader loader = type.getClassLoader();
        return loader == null || loader == ClassLoader.getPlatformClassLoader();
    }

    static boolean countsByWalking(Collection<?> collection) {
        return collection instanceof ConcurrentLinkedQueue || collection instanceof ConcurrentLinkedDeque;
    }

    /** Not {@code getSimpleName}, which loads the enclosing class and can fail. */
    static String shortName(Class<?> type) {
        String name = type.getTypeName();
        int lambda = name.indexOf("$$Lambda");
        if (lambda >= 0) {
            return "lambda";
        }
        String local = name.substring(name.lastIndexOf('.') + 1);
        int nested = local.lastIndexOf('$') + 1;
        return nested < local.length() && Character.isLetter(local.charAt(nested)) ? local.substring(nested) : local;
    }

    private static ClassShape classify(Class<?> type) {
        if (type.isArray()) {
            return ARRAY;
        } else if (Enum.class.isAssignableFrom(type)) {
            return ENUM;
        } else if (Throwable.class.isAssignableFrom(type)) {
            return THROWABLE;
        } else if (!isJdk(type)) {
            return hidesNames(type) ? OPAQUE : OBJECT;
        }
        String name = type.getName();
        if (SAFE_TO_PRINT.contains(name) || type.getPackageName().equals("java.time")) {
            return name.startsWith("java.time.Clock") || name.startsWith("java.time.InstantSource")
                    ? OPAQUE
                    : PRINTABLE;
        } else if (isSafeContainer(name) && Map.class.isAssignableFrom(type)) {
            return MAP;
        } else if (isSafeContainer(name) && Collection.class.isAssignableFrom(type)) {
            return COLLECTION;
        }
        return switch (name.substring(name.startsWith("java.") ? name.lastIndexOf('.') + 1 : 0)) {
            case "String", "StringBuilder" -> CHARACTERS;
            case "Boolean", "AtomicBoolean" -> BOOLEAN;
            case "Byte", "Short", "Integer", "Long", "AtomicInteger", "AtomicLong", "LongAdder" -> WHOLE;
            case "Float", "Double", "DoubleAdder" -> FLOATING;
            case "BigDecimal", "BigInteger" -> DECIMAL;
            case "Optional", "AtomicReference" -> HOLDER;
            default -> OPAQUE;
        };
    }

    /** Whether the fields hold other code's variables without their names, so that a secret could not be recognised. */
    private static boolean hidesNames(Class<?> type) {
        return type.isHidden() || type.isSynthetic() || isCallState(type);
    }

    /** Compilers also keep variables in ordinary fields that have only a number: {@code L$0}, {@code f$1}, {@code arg$2}. */
    private static boolean isGenerated(Field field) {
        String name = field.getName();
        return field.isSynthetic() || (name.indexOf('$') > 0 && name.matches("([A-Zfp]|arg)\\$\\d+"));
    }

    private static boolean isCallState(Class<?> type) {
        boolean found = CALL_STATE.contains(type.getName())
                || (type.getSuperclass() != null && isCallState(type.getSuperclass()));
        for (Class<?> implemented : type.getInterfaces()) {
            found = found || isCallState(implemented);
        }
        return found;
    }

    private static boolean isSafeContainer(String className) {
        String name = className.startsWith("java.util.") ? className.substring("java.util.".length()) : "";
        return SAFE_CONTAINERS.contains(name)
                || name.startsWith("ImmutableCollections$")
                || name.startsWith("Collections$Empty")
                || name.startsWith("Collections$Singleton");
    }
}
