// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SQLITE_H
#define MTC_SQLITE_H

#include "mtc-lock-wait.h"

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>

struct sqlite3;
struct sqlite3_stmt;

namespace ns3::mtc
{

/// A connection to SQLite that raises an error for every result code that is not a success.
class Sqlite
{
  public:
    explicit Sqlite(const std::string& path);

    void Execute(const std::string& sql);
    /// Runs a query, and returns the first column of its first row.
    int64_t QueryInteger(const std::string& sql);
    int64_t LastRowId() const;
    void Check(int result) const;

    /// Runs `work` in a transaction that holds the write lock, and rolls back if it throws.
    template <typename Work>
    void Transact(Work work)
    {
        Execute("BEGIN IMMEDIATE");
        try
        {
            work();
            Execute("COMMIT");
        }
        catch (...)
        {
            RollBack();
            throw;
        }
    }

  private:
    friend class Statement;

    void RollBack();

    std::string m_path;
    /// On the heap, because SQLite's busy handler keeps its address even if this object is moved.
    std::unique_ptr<LockWait> m_wait;
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> m_db;
};

/// A statement, prepared once and run with new values each time.
class Statement
{
  public:
    Statement(Sqlite& db, const std::string& sql);

    /**
     * Binds the next values, and runs the statement once all its parameters are bound. An empty
     * optional and a null pointer are bound as NULL. Any other pointer must stay valid until the
     * statement runs.
     */
    template <typename... Values>
    void Run(const Values&... values)
    {
        (Bind(++m_bound, values), ...);
        if (m_bound == m_marks)
        {
            Step();
        }
    }

  private:
    friend class Sqlite;

    template <typename Integer, typename = std::enable_if_t<std::is_integral_v<Integer>>>
    void Bind(int column, Integer value)
    {
        BindInteger(column, int64_t(value));
    }

    template <typename Value>
    void Bind(int column, const std::optional<Value>& value)
    {
        value ? Bind(column, *value) : Bind(column, static_cast<const char*>(nullptr));
    }

    void BindInteger(int column, int64_t value);
    void Bind(int column, double value);
    void Bind(int column, const char* value);
    void Bind(int column, const std::string& value);
    void Step();

    Sqlite& m_db;
    std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> m_statement;
    int m_marks{0};
    int m_bound{0};
};

} // namespace ns3::mtc

#endif // MTC_SQLITE_H
