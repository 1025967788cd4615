package dev.telltale.internal.agent.weave;

import dev.telltale.internal.weaver.Weaver;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Type;

/** The strings, numbers and class names in a constant pool. */
record ClassConstants(Set<Object> literals, Set<String> classNames) {
    /** The tags of Integer, Float, Long, Double, Class and String entries in the class file format. */
    private static final Set<Integer> TAGS = Set.of(3, 4, 5, 6, 7, 8);

    private static final Map<String, String> GETTERS = Map.of(
            "STRING", "getStringAt",
            "INTEGER", "getIntAt",
            "LONG", "getLongAt",
            "FLOAT", "getFloatAt",
            "DOUBLE", "getDoubleAt");

    static ClassConstants of(byte[] classFile) {
        ClassReader reader = Weaver.read(classFile);
        char[] buffer = new char[reader.getMaxStringLength()];
        ClassConstants constants = new ClassConstants(new HashSet<>(), new HashSet<>());
        for (int i = 1; i < reader.getItemCount(); i++) {
            int offset = reader.getItem(i);
            if (offset > 0 && TAGS.contains(reader.readByte(offset - 1))) {
                Object value = reader.readConst(i, buffer);
                if (value instanceof Type type) {
                    constants.classNames.add(type.getInternalName().replace('/', '.'));
                } else {
                    constants.literals.add(value);
                }
            }
        }
        return constants;
    }

    /** The strings and numbers of the code that is running now. Empty if the JVM does not show them. */
    static Set<Object> runningLiterals(Class<?> type) {
        try {
            Method getPool = Class.class.getDeclaredMethod("getConstantPool");
            getPool.setAccessible(true);
            Object pool = getPool.invoke(type);
            Method getTag = pool.getClass().getMethod("getTagAt", int.class);
            int size = (Integer) pool.getClass().getMethod("getSize").invoke(pool);
            Set<Object> literals = new HashSet<>();
            for (int i = 1; i < size; i++) {
                String getter = GETTERS.get(tagName(getTag, pool, i));
                if (getter != null) {
                    literals.add(pool.getClass().getMethod(getter, int.class).invoke(pool, i));
                }
            }
            return literals;
        } catch (ReflectiveOperationException notHotSpot) {
            return Set.of();
        }
    }

    private static String tagName(Method getTag, Object pool, int index) throws IllegalAccessException {
        try {
            return getTag.invoke(pool, index).toString();
        } catch (InvocationTargetException tagUnknownToReflection) {
            return "";
        }
    }
}
