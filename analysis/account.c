#include "analysis/account.h"

#include "analysis/arc_path.h"
#include "analysis/arc_reach.h"

int entry_direction(Entry entry) {
    const Crossing crossing = entry.crossing;
    if (entry.jump == 0 && (crossing.after || crossing.before))
        return crossing.after ? crossing.after : -crossing.before;
    return entry.jump > 0 ? 1 : -1;
}

/* At a fold or a limit a real root of mode 0 is at 0 by the nature of the end, and others may tend
   to the axis with it. */
static bool belongs_in_books(const Arc *arc, int mode, Crossing crossing) {
    const bool real = crossing.omega == 0,
               one_sided = (crossing.before == 0) != (crossing.after == 0);
    for (int which = 0; which < 2; which++) {
        /* At the tip of a pitchfork that root leaves the axis slowly, and is long unclear. */
        if (real && mode == 0 && arc_tip_blur(arc, which) > 1e-10 &&
            fabs(crossing.at - which * arc_length(arc)) < 0.008)
            return false;
        if (!arc_is_near_end(arc, crossing.at, which))
            continue;
        if (arc->ends[which].kind == END_RANGE)
            return crossing.multiplicity > 0;
        return crossing.before * crossing.after < 0 && !(real && mode == 0);
    }
    return !one_sided;
}

/* The count at a place in the stretch, unless a root is too near the axis there. */
static int count_within(ArcPath *path, const Account *account, Interval stretch, double share) {
    const AxisCount count =
        arc_path_count(path, account->mode, stretch.low + share * interval_width(stretch));
    return count.unstable >= 0 && count.critical == account->critical ? count.unstable : -1;
}

void account_doubt(Arena *arena, Account *account, Interval stretch) {
    *APPEND(arena, account->doubtful, account->doubtful_count) = stretch;
}

/* Each stretch between crossings is counted, the outer ones near the arc's ends as well. Where
   roots met on the axis and could not be followed, the counts tell the jump. */
static void balance(Arena *arena, ArcPath *path, Account *account) {
    const double length = arc_length(path->arc), edge = lesser(0.01, 0.01 / length);
    int running = 0;
    double last_counted = 0;
    Entry *unknown = NULL;
    for (int k = 0; k <= account->count; k++) {
        const Interval stretch = {k ? account->entries[k - 1].crossing.at : 0,
                                  k < account->count ? account->entries[k].crossing.at : length};
        const bool first = k == 0, last = k == account->count;
        const bool roomy = interval_width(stretch) > 1e-9;
        const double shares[] = {first && account->crowded[0] ? 0 : -1, first && roomy ? edge : -1,
                                 roomy ? 0.4713 : -1, last && roomy ? 1 - edge : -1,
                                 last && account->crowded[1] ? 1 : -1};
        for (int i = 0; i < LENGTH(shares); i++) {
            const int counted =
                shares[i] < 0 ? -1 : count_within(path, account, stretch, shares[i]);
            const double at = stretch.low + shares[i] * interval_width(stretch);
            if (counted < 0)
                continue;
            if (account->first < 0)
                account->first = counted - running;
            else if (unknown)
                unknown->jump = counted - account->first - running;
            else if (counted != account->first + running)
                account_doubt(arena, account, (Interval){last_counted, length});
            running = counted - account->first;
            last_counted = at;
            unknown = NULL;
        }
        if (last)
            break;
        Entry *entry = &account->entries[k];
        running += entry->jump;
        if (entry->crossing.multiplicity == 0 && (unknown || entry->crossing.omega > 0))
            account_doubt(arena, account, (Interval){last_counted, length});
        if (entry->crossing.multiplicity == 0)
            unknown = entry;
    }
    if (account->first < 0 || unknown)
        account_doubt(arena, account, (Interval){last_counted, length});
}

Account account_keep(CrossingSearch *search, int mode, SearchOutcome *outcome) {
    Arena *arena = search->arena;
    ArcPath *path = (ArcPath *)search->path;
    const double length = arc_length(path->arc);
    Account account = {.mode = mode, .first = -1};
    CrossingList found;
    double reached;
    *outcome = crossings_find(search, (double)mode * mode, &found, &reached);
    for (int k = 0; k < found.count; k++) {
        const Crossing crossing = found.crossings[k];
        const bool through = crossing.before * crossing.after < 0;
        const int roots = crossing.multiplicity * (crossing.omega > 0 ? 2 : 1);
        for (int which = 0; which < 2; which++)
            if (fabs(crossing.at - which * length) < 1e-4 &&
                path->arc->ends[which].kind == END_RANGE)
                account.crowded[which] =
                    arc_gap_to_range_end(path->arc, which * (int)length, which) < 1e-12;
        if (belongs_in_books(path->arc, mode, crossing))
            *APPEND(arena, account.entries, account.count) =
                (Entry){crossing, mode, through ? roots * crossing.after : 0};
    }
    account.critical = arc_path_count(path, mode, 0.2917 * length).critical;
    for (int other = 0; other < 4 && account.critical > 0; other++) {
        const int critical =
            arc_path_count(path, mode, (0.0713 + 0.2871 * other) * length).critical;
        account.critical = critical < account.critical ? critical : account.critical;
    }
    balance(arena, path, &account);
    if (*outcome != SEARCH_COMPLETE)
        account_doubt(arena, &account, (Interval){reached, length});
    return account;
}
