package dev.telltale.internal.ui.registry;

import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.client.model.PrefixInfo;
import dev.telltale.internal.protocol.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * A node of the tree of names: an event, a spannable prefix, or a group of them.
 *
 * @param label the part of the name that its parent does not have
 * @param count the event's; for a prefix, of its endings; for a group, of all below it
 */
record NameNode(
        String name, String label, Kind kind, Mark mark, long count, String description, List<NameNode> children) {
    enum Kind {
        GROUP,
        SPAN,
        EVENT
    }

    enum Mark {
        NONE("", "neutral"),
        NEVER_SEEN("never seen", "neutral"),
        UNDECLARED("undeclared", "warning");

        final String text;
        final String tone;

        Mark(String text, String tone) {
            this.text = text;
            this.tone = tone;
        }

        static Mark of(boolean declared, long count) {
            return !declared ? UNDECLARED : count == 0 ? NEVER_SEEN : NONE;
        }
    }

    /** The top entries of the tree that holds the wanted names. */
    static List<NameNode> tree(List<NameInfo> names, List<PrefixInfo> prefixes, Predicate<NameInfo> wanted) {
        Map<String, NameInfo> all = names.stream().collect(Collectors.toMap(NameInfo::name, name -> name));
        Set<String> spannable = prefixes.stream().map(PrefixInfo::prefix).collect(Collectors.toSet());
        Branch root = new Branch("");
        for (NameInfo name : names) {
            if (wanted.test(name)) {
                Branch at = root;
                for (String segment : name.name().split("\\.", -1)) {
                    String path = at == root ? segment : at.path + "." + segment;
                    at = at.below.computeIfAbsent(segment, any -> new Branch(path));
                }
            }
        }
        return root.entries(all, spannable);
    }

    private static final class Branch {
        final String path;
        final Map<String, Branch> below = new TreeMap<>();

        Branch(String path) {
            this.path = path;
        }

        List<NameNode> entries(Map<String, NameInfo> names, Set<String> spannable) {
            List<NameNode> entries = new ArrayList<>();
            below.forEach((segment, branch) -> entries.add(branch.entry(segment, names, spannable)));
            return entries;
        }

        private NameNode entry(String label, Map<String, NameInfo> names, Set<String> spannable) {
            List<NameNode> children = entries(names, spannable);
            NameInfo own = names.get(path);
            NameInfo stop = names.get(path + Names.STOP);
            if (stop != null && spannable.contains(path)) {
                NameInfo exception = names.get(path + Names.EXCEPTION);
                long count = stop.count() + (exception == null ? 0 : exception.count());
                NameInfo start = names.getOrDefault(path + Names.START, stop);
                Mark mark = Mark.of(stop.declared(), count + start.count());
                return new NameNode(path, label, Kind.SPAN, mark, count, stop.description(), children);
            } else if (own != null) {
                boolean ofSpan = !path.equals(Names.prefix(path)) && spannable.contains(Names.prefix(path));
                Mark mark = Mark.of(own.declared(), own.count());
                return new NameNode(
                        path, label, Kind.EVENT, mark, own.count(), ofSpan ? "" : own.description(), children);
            } else if (children.size() == 1) {
                NameNode only = children.get(0);
                return new NameNode(
                        only.name,
                        label + "." + only.label,
                        only.kind,
                        only.mark,
                        only.count,
                        only.description,
                        only.children);
            }
            long count = children.stream().mapToLong(NameNode::count).sum();
            return new NameNode(path, label, Kind.GROUP, Mark.NONE, count, "", children);
        }
    }
}
