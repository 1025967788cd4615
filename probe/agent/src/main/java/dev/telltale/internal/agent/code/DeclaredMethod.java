package dev.telltale.internal.agent.code;

import java.util.Arrays;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** A method as its class file declares it. */
public record DeclaredMethod(int access, String name, String descriptor) {
    public static final String CONSTRUCTOR = "<init>";

    public boolean has(int flags) {
        return (access & flags) != 0;
    }

    public boolean hasBody() {
        return !has(Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE);
    }

    public boolean isConstructor() {
        return name.equals(CONSTRUCTOR);
    }

    /** Whether a programmer wrote it as a method: it is not a bridge, a lambda body or a class initialiser. */
    public boolean isWritten() {
        return !has(Opcodes.ACC_SYNTHETIC | Opcodes.ACC_BRIDGE) && !name.equals("<clinit>");
    }

    public boolean isVirtual() {
        return !has(Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE) && !isConstructor();
    }

    /** The name that users see and type. */
    public String label() {
        return isConstructor() ? "new" : name;
    }

    /** The name and descriptor, which are unique in a class. */
    public String key() {
        return name + descriptor;
    }

    public List<String> parameterTypes() {
        return Arrays.stream(Type.getArgumentTypes(descriptor))
                .map(Type::getClassName)
                .toList();
    }

    /** The local variable of the last parameter, which must not be a long or a double. */
    public int lastParameterSlot() {
        int slotsWithThis = Type.getArgumentsAndReturnSizes(descriptor) >> 2;
        return slotsWithThis - (has(Opcodes.ACC_STATIC) ? 2 : 1);
    }

    public String returnType() {
        return Type.getReturnType(descriptor).getClassName();
    }
}
