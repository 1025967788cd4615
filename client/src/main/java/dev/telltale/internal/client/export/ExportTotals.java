package dev.telltale.internal.client.export;

import dev.telltale.internal.client.profile.ProfileEntry;
import dev.telltale.internal.client.span.MergedTree;
import java.util.List;

/**
 * What a format gets at the end of an export.
 *
 * @param paths the traces added up, for a format that is merged
 * @param entries the samples added up
 */
record ExportTotals(MergedTree.Node paths, List<ProfileEntry> entries, PathCallSites callSites) {}
