// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-sqlite.h"

#include "ns3/mtc-error.h"

#include <sqlite3.h>

namespace ns3::mtc
{

Sqlite::Sqlite(const std::string& path)
    : m_path(path),
      m_wait(std::make_unique<LockWait>(path)),
      m_db(nullptr, sqlite3_close_v2)
{
    // The leading dot keeps names such as ":memory:" and "file:x" plain file names.
    const std::string name = path[0] == '/' ? path : "./" + path;
    sqlite3* db = nullptr;
    const int result =
        sqlite3_open_v2(name.c_str(),
                        &db,
                        SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX,
                        nullptr);
    m_db.reset(db);
    Check(result);
    Check(sqlite3_busy_handler(
        db,
        [](void* wait, int tries) { return int(static_cast<LockWait*>(wait)->Pause(tries == 0)); },
        m_wait.get()));
}

void
Sqlite::Check(int result) const
{
    if (result == SQLITE_BUSY && m_wait->GaveUp())
    {
        Raise(Text("interrupted while another program had db=",
                   m_path,
                   " locked: what the file holds is kept, but this run is not finished in it"));
    }
    if (result != SQLITE_OK && result != SQLITE_DONE && result != SQLITE_ROW)
    {
        Raise(Text("db=", m_path, " cannot be written: ", sqlite3_errmsg(m_db.get())));
    }
}

void
Sqlite::Execute(const std::string& sql)
{
    Check(sqlite3_exec(m_db.get(), sql.c_str(), nullptr, nullptr, nullptr));
}

void
Sqlite::RollBack()
{
    // This fails, harmlessly, after an error on which SQLite has rolled back by itself.
    sqlite3_exec(m_db.get(), "ROLLBACK", nullptr, nullptr, nullptr);
}

int64_t
Sqlite::QueryInteger(const std::string& sql)
{
    const Statement query(*this, sql);
    Check(sqlite3_step(query.m_statement.get()));
    return sqlite3_column_int64(query.m_statement.get(), 0);
}

int64_t
Sqlite::LastRowId() const
{
    return sqlite3_last_insert_rowid(m_db.get());
}

Statement::Statement(Sqlite& db, const std::string& sql)
    : m_db(db),
      m_statement(nullptr, sqlite3_finalize)
{
    sqlite3_stmt* statement = nullptr;
    db.Check(sqlite3_prepare_v2(db.m_db.get(), sql.c_str(), -1, &statement, nullptr));
    m_statement.reset(statement);
    m_marks = sqlite3_bind_parameter_count(statement);
}

void
Statement::BindInteger(int column, int64_t value)
{
    m_db.Check(sqlite3_bind_int64(m_statement.get(), column, value));
}

void
Statement::Bind(int column, double value)
{
    m_db.Check(sqlite3_bind_double(m_statement.get(), column, value));
}

void
Statement::Bind(int column, const char* value)
{
    m_db.Check(sqlite3_bind_text(m_statement.get(), column, value, -1, SQLITE_STATIC));
}

void
Statement::Bind(int column, const std::string& value)
{
    m_db.Check(sqlite3_bind_text(m_statement.get(),
                                 column,
                                 value.data(),
                                 int(value.size()),
                                 SQLITE_TRANSIENT));
}

void
Statement::Step()
{
    m_bound = 0;
    m_db.Check(sqlite3_step(m_statement.get()));
    m_db.Check(sqlite3_reset(m_statement.get()));
}

} // namespace ns3::mtc
