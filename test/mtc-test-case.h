// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_TEST_CASE_H
#define MTC_TEST_CASE_H

#include "ns3/mtc-error.h"
#include "ns3/test.h"

#include <cmath>
#include <functional>

namespace ns3::mtc::test
{

/// A test case made of a function.
class Case : public TestCase
{
  public:
    Case(const std::string& name, void (*body)(), const char* profile);

    /// The profile of the case that is running, which a Rig starts from.
    static std::string ProfileName();

    /// Fails the case that is running.
    static void Fail(const std::string& what,
                     const std::string& actual,
                     const std::string& limit,
                     const char* file,
                     int line);

  private:
    void DoRun() override;

    void (*m_body)();
    const char* m_profile;
};

class Suite : public TestSuite
{
  public:
    using TestSuite::TestSuite;
    bool Add(const char* name, void (*body)(), bool isLong, bool underBothProfiles);
};

/// The value for the profile of the case that is running.
template <typename Value>
Value
ByProfile(Value pdcchBundling, Value rel13)
{
    return Case::ProfileName() == "Rel13" ? rel13 : pdcchBundling;
}

/// The message of the error that `action` raises, or "accepted".
std::string Refusal(const std::function<void()>& action);

template <typename Actual, typename Limit, typename Relation>
void
Expect(const Actual& actual,
       const Limit& limit,
       Relation holds,
       const char* what,
       const char* file,
       int line)
{
    if (!holds(actual, limit))
    {
        Case::Fail(what, Text(actual), Text(limit), file, line);
    }
}

#define MTC_SUITE(name, type) Suite g_suite(name, TestSuite::Type::type)

#define MTC_ANY_TEST(name, isLong, underBothProfiles)                                              \
    void name();                                                                                   \
    const bool g_added##name = g_suite.Add(#name, name, isLong, underBothProfiles);                \
    void name()

/// A case whose rigs start from PdcchBundling.
#define MTC_TEST(name) MTC_ANY_TEST(name, false, false)

/// Two cases: the rigs of one start from PdcchBundling, and those of the other from Rel13.
#define MTC_PROFILES_TEST(name) MTC_ANY_TEST(name, false, true)

/// One that test.py runs only with --fullness=EXTENSIVE.
#define MTC_LONG_TEST(name) MTC_ANY_TEST(name, true, false)

#define EXPECT_THAT(actual, limit, relation, what)                                                 \
    Expect(actual, limit, relation, what, __FILE__, __LINE__)
#define EXPECT(condition) EXPECT_THAT(bool(condition), true, std::equal_to<>(), #condition)
#define EXPECT_EQ(a, b) EXPECT_THAT(a, b, std::equal_to<>(), #a " == " #b)
#define EXPECT_LT(a, b) EXPECT_THAT(double(a), double(b), std::less<>(), #a " < " #b)
#define EXPECT_GT(a, b) EXPECT_THAT(double(a), double(b), std::greater<>(), #a " > " #b)
#define EXPECT_NEAR(a, b, tolerance)                                                               \
    EXPECT_THAT(                                                                                   \
        double(a),                                                                                 \
        double(b),                                                                                 \
        [t = double(tolerance)](double x, double y) { return std::abs(x - y) <= t; },              \
        #a " near " #b)
#define EXPECT_CONTAINS(text, part)                                                                \
    EXPECT_THAT(                                                                                   \
        std::string(text),                                                                         \
        std::string(part),                                                                         \
        [](const auto& x, const auto& y) { return x.find(y) != x.npos; },                          \
        #text " contains " #part)

} // namespace ns3::mtc::test

#endif // MTC_TEST_CASE_H
