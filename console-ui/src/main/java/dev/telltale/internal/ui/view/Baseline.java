package dev.telltale.internal.ui.view;

import dev.telltale.internal.client.model.Model;

/** A fully read recording that the current target is compared with. */
public record Baseline(String label, Model model) {}
