package dev.telltale.internal.client.feed;

import java.util.List;
import java.util.stream.Collectors;

/** Processes that may be the restart of a program. The user has to choose, because a guess could attach to the wrong one. */
public record RestartQuestion(String label, List<RestartSearch.Candidate> candidates) {
    /** What is in doubt, without the way to answer. */
    public String text() {
        return "Which is the restart of " + label + "? "
                + candidates.stream()
                        .map(candidate -> candidate.pid() + " " + candidate.doubt())
                        .collect(Collectors.joining("; "))
                + ".";
    }

    public boolean offers(long pid) {
        return candidates.stream().anyMatch(candidate -> candidate.pid() == pid);
    }
}
