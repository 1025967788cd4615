package dev.telltale.internal.discovery;

import dev.telltale.internal.decorator.Decoration;
import dev.telltale.internal.traced.Tracing;
import dev.telltale.internal.woven.NothingToWeave;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The members and run-time annotations of a class, read from its class file so that the class is not loaded. */
final class ClassOutline {
    private static final int MAX_BYTES = 4 << 20;
    private static final Set<String> WOVEN_MARKS = Set.of(
            Tracing.class.getName().replace('.', '/'),
            Decoration.class.getName().replace('.', '/'),
            NothingToWeave.class.descriptorString());

    final int access;
    /** The binary name, with dots. */
    final String name;

    final String superclass;
    final List<Member> fields;
    final List<Member> methods;
    final List<Annotation> annotations;

    private final DataInputStream in;
    /** A String for a text, and an Integer for an int or for the index of a class's name. */
    private final Object[] constants;

    private boolean woven;

    record Member(int access, String name, List<Annotation> annotations) {}

    /** @param values the elements that are ints, booleans (as 0 and 1) or enum constants (by name) */
    record Annotation(String type, Map<String, Object> values) {}

    private ClassOutline(byte[] classFile) throws IOException {
        in = new DataInputStream(new ByteArrayInputStream(classFile));
        in.skipNBytes(8);
        constants = new Object[in.readUnsignedShort()];
        readConstants();
        access = in.readUnsignedShort();
        name = readClassName();
        superclass = readClassName();
        in.skipNBytes(2L * in.readUnsignedShort());
        fields = readMembers();
        methods = readMembers();
        annotations = readAttributes();
    }

    /** @throws IOException if the stream does not hold a class file */
    static ClassOutline read(InputStream classFile) throws IOException {
        try {
            return new ClassOutline(classFile.readNBytes(MAX_BYTES));
        } catch (RuntimeException e) {
            throw new IOException("The class file is damaged.", e);
        }
    }

    /** Whether a weaver has processed the class. */
    boolean isWoven() {
        return woven;
    }

    private void readConstants() throws IOException {
        for (int i = 1; i < constants.length; i++) {
            int tag = in.readUnsignedByte();
            switch (tag) {
                case 1 -> {
                    constants[i] = in.readUTF();
                    woven |= WOVEN_MARKS.contains(constants[i]);
                }
                case 3 -> constants[i] = in.readInt();
                case 7 -> constants[i] = in.readUnsignedShort();
                case 8, 16, 19, 20 -> in.skipNBytes(2);
                case 15 -> in.skipNBytes(3);
                case 4, 9, 10, 11, 12, 17, 18 -> in.skipNBytes(4);
                case 5, 6 -> {
                    // A long or a double takes two entries.
                    in.skipNBytes(8);
                    i++;
                }
                default -> throw new IOException("The constant tag " + tag + " is unknown.");
            }
        }
    }

    private List<Member> readMembers() throws IOException {
        List<Member> members = new ArrayList<>();
        for (int left = in.readUnsignedShort(); left > 0; left--) {
            int flags = in.readUnsignedShort();
            String memberName = readText();
            in.skipNBytes(2);
            members.add(new Member(flags, memberName, readAttributes()));
        }
        return members;
    }

    private List<Annotation> readAttributes() throws IOException {
        List<Annotation> found = new ArrayList<>();
        for (int left = in.readUnsignedShort(); left > 0; left--) {
            boolean isAnnotations = readText().equals("RuntimeVisibleAnnotations");
            int length = in.readInt();
            if (isAnnotations) {
                for (int count = in.readUnsignedShort(); count > 0; count--) {
                    readAnnotation(found);
                }
            } else {
                in.skipNBytes(length);
            }
        }
        return found;
    }

    /** Also adds the annotations in an array called {@code value}, which is how a repeated annotation is stored. */
    private void readAnnotation(List<Annotation> found) throws IOException {
        String descriptor = readText();
        Map<String, Object> values = new HashMap<>();
        found.add(
                new Annotation(descriptor.substring(1, descriptor.length() - 1).replace('/', '.'), values));
        for (int left = in.readUnsignedShort(); left > 0; left--) {
            String key = readText();
            readValue(key, values, key.equals("value") ? found : new ArrayList<>());
        }
    }

    private void readValue(String key, Map<String, Object> values, List<Annotation> nested) throws IOException {
        switch (in.readUnsignedByte()) {
            case 'Z', 'I' -> values.put(key, constants[in.readUnsignedShort()]);
            case 'e' -> {
                in.skipNBytes(2);
                values.put(key, readText());
            }
            case '@' -> readAnnotation(nested);
            case '[' -> {
                for (int left = in.readUnsignedShort(); left > 0; left--) {
                    readValue(key, values, nested);
                }
            }
            default -> in.skipNBytes(2);
        }
    }

    private String readText() throws IOException {
        return (String) constants[in.readUnsignedShort()];
    }

    private String readClassName() throws IOException {
        int index = in.readUnsignedShort();
        return index == 0 ? "" : ((String) constants[(Integer) constants[index]]).replace('/', '.');
    }
}
