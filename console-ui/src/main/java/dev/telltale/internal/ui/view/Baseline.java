package dev.telltale.internal.ui.view;

import dev.telltale.internal.client.model.Model;

/** A recording, read to its end, that the present target is compared with. */
public record Baseline(String label, Model model) {}
