/* Durable accepts, in turn with bare updates of the same table through the database's own API. */
#include <cairn/verifier.h>
#include <libpq-fe.h>
#include <sqlite3.h>

#include "bench.h"

enum {
    FEW = 100000,
    MANY = 1000000,
    BATCH = 1000,
    LENGTH = 1000,
    COMMITS_A_TURN = 4,
    SINGLE_TURNS = 251,
    BATCH_TURNS = 15
};

static const char update[] = "UPDATE cairn_records SET latest = $1 WHERE name = $2";

/* Every name has the same chain. */
static char links[LENGTH + 1][CAIRN_LINK_SIZE];
static uint16_t spent[MANY];
static char names[BATCH][16];
static cairn_request requests[BATCH];
static cairn_verifier *verifier;
static sqlite3 *sqlite;
static sqlite3_stmt *statement;
static PGconn *postgresql;

static void make_chain(void)
{
    cairn_function *f = open_function("sha256");
    cairn_link link = {.function = "sha256", .width = f->width};
    for (; link.position <= LENGTH; link.position++) {
        cairn_link_format(&link, links[link.position]);
        f->step(f->context, link.value, link.value, link.position);
    }
    cairn_function_close(f);
}

static void ask(size_t index, uint32_t record)
{
    snprintf(names[index], sizeof names[index], "user%07u", record);
    requests[index] = (cairn_request){.name = names[index], .text = links[LENGTH - spent[record]]};
}

static void enroll(uint32_t from, uint32_t to)
{
    for (uint32_t record = from; record < to; record++) {
        ask(record % BATCH, record);
        if (record % BATCH == BATCH - 1)
            must(!cairn_verifier_enroll(verifier, requests, BATCH, 0, 0), "enrolling");
    }
}

static void choose(size_t count, uint32_t records)
{
    static uint64_t state = 1;
    for (size_t i = 0; i < count; i++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        uint32_t record = (uint32_t)(state >> 33) % records;
        spent[record]++;
        ask(i, record);
    }
}

static void update_sqlite(size_t count)
{
    must(count == 1 || !sqlite3_exec(sqlite, "BEGIN IMMEDIATE", NULL, NULL, NULL), "BEGIN");
    for (size_t i = 0; i < count; i++) {
        sqlite3_bind_text(statement, 1, requests[i].text, -1, SQLITE_STATIC);
        sqlite3_bind_text(statement, 2, requests[i].name, -1, SQLITE_STATIC);
        must(sqlite3_step(statement) == SQLITE_DONE && !sqlite3_reset(statement), "UPDATE");
    }
    must(count == 1 || !sqlite3_exec(sqlite, "COMMIT", NULL, NULL, NULL), "COMMIT");
}

/* One pipeline is one transaction, and one round trip. */
static void update_postgresql(size_t count)
{
    for (size_t i = 0; i < count; i++)
        PQsendQueryPrepared(postgresql, "", 2, (const char *[]){requests[i].text, requests[i].name},
                            NULL, NULL, 0);
    PQpipelineSync(postgresql);
    for (size_t i = 0; i <= count; i++) {
        PGresult *result = PQgetResult(postgresql);
        must(PQresultStatus(result) == (i < count ? PGRES_COMMAND_OK : PGRES_PIPELINE_SYNC),
             "UPDATE");
        PQclear(result);
        if (i < count)
            PQgetResult(postgresql);
    }
}

static void connect_bare(const char *database)
{
    if (strstr(database, "://")) {
        postgresql = PQconnectdb(database);
        PQclear(PQprepare(postgresql, "", update, 0, NULL));
        must(PQenterPipelineMode(postgresql), "connecting");
    } else {
        must(!sqlite3_open(database, &sqlite) &&
                 !sqlite3_exec(sqlite, "PRAGMA synchronous = FULL; PRAGMA cache_size = -16384",
                               NULL, NULL, NULL) &&
                 !sqlite3_prepare_v2(sqlite, update, -1, &statement, NULL),
             "connecting");
    }
}

static void print_row(const char *work, double time, double against, double target)
{
    printf("| %s | %.1f us | %.1f us | %.2fx (%g%s) |\n", work, time / 1000, against / 1000,
           time / against, target, time / against > target ? ", MISSED" : "");
}

static void accept_all(size_t count)
{
    must(!cairn_verifier_accept(verifier, requests, count, 0), "accepting");
}

/* SQLite folds in its log at about every second batch, which would always fall to the same side
 * if they took single turns. */
static double take_turn(void (*commit)(size_t), size_t count, uint32_t records)
{
    double time = 0;
    for (int i = 0; i < COMMITS_A_TURN; i++) {
        choose(count, records);
        double start = now();
        commit(count);
        time += now() - start;
    }
    return time / (double)(count * COMMITS_A_TURN);
}

/* Prints the medians, and returns Cairn's. */
static double compare(const char *work, size_t count, uint32_t records)
{
    static double ours[SINGLE_TURNS];
    static double bare[SINGLE_TURNS];
    size_t turns = count == 1 ? SINGLE_TURNS : BATCH_TURNS;
    for (size_t turn = 0; turn < turns; turn++) {
        ours[turn] = take_turn(accept_all, count, records);
        bare[turn] = take_turn(postgresql ? update_postgresql : update_sqlite, count, records);
    }
    double time = quantile(ours, turns, 0.5);
    print_row(work, time, quantile(bare, turns, 0.5), count == 1 ? 1.5 : 2);
    return time;
}

void bench_database(const char *database)
{
    make_chain();
    must(!cairn_verifier_open(&verifier, database, CAIRN_CREATE), "opening");
    enroll(0, FEW);
    connect_bare(database);
    printf("| %s, per value | accept | against | ratio (at most) |\n|---|---|---|---|\n",
           postgresql ? "PostgreSQL" : "SQLite");
    double single = compare("single, against a bare update", 1, FEW);
    double batch = compare("batch of 1,000, against bare updates", BATCH, FEW);
    enroll(FEW, MANY);
    double single_of_many = compare("single, with 1,000,000 records", 1, MANY);
    double batch_of_many = compare("batch, with 1,000,000 records", BATCH, MANY);
    print_row("single, 1,000,000 against 100,000", single_of_many, single, 2);
    print_row("batch, 1,000,000 against 100,000", batch_of_many, batch, 2);
    cairn_verifier_close(verifier);
    sqlite3_finalize(statement);
    sqlite3_close(sqlite);
    PQfinish(postgresql);
}
