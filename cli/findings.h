/* The verdicts on a paper's claims. */
#ifndef CLI_FINDINGS_H
#define CLI_FINDINGS_H

#include "cli/runner.h"

typedef enum {
    FINDING_AGREES,
    FINDING_LAST_DIGIT,
    FINDING_DIFFERS,
    FINDING_OMITTED,
    FINDING_UNDECIDED,
    FINDING_FAULTY,
    FINDING_KINDS
} FindingKind;

extern const char *const FINDING_NAMES[FINDING_KINDS];

/* Whether the table that a verdict rests on is proved; NO_PROOF where none was tried. */
typedef enum { NO_PROOF, PROOF_UNDECIDED, PROOF_FOUND } ProofState;

typedef struct {
    const Claim *claim;
    const Answer *answer; /* NULL if the claim's command was not run */
    FindingKind kind;
    Cell printed, computed;
    const char *evidence;
    ProofState proof;
} Finding;

typedef struct {
    Finding *findings; /* in the file's order */
    int count;
    int tally[FINDING_KINDS];
    bool certified;
} Findings;

/* Faulty and undecided claims are noted in the context, with their lines, and set its status. */
Findings findings_of_paper(Context *context, Runner *runner, const Paper *paper);

/* claim, printed, computed, verdict, evidence; if certified, proof */
Table *findings_table(Arena *arena, const Findings *findings);

/* "20 agrees, 6 last-digit" */
const char *findings_summary(Arena *arena, const Findings *findings);

/* "FILE:LINE:COLUMN: cause" */
const char *entry_complaint(Arena *arena, const Entry *entry, const char *cause);

/* Notes why an entry has no result. */
void entry_report(Context *context, Status status, const char *complaint);

#endif
