// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-test-case.h"

#include "ns3/mtc-compat.h"
#include "ns3/simulator.h"

namespace ns3::mtc::test
{

namespace
{
Case* g_running = nullptr;
}

Case::Case(const std::string& name, void (*body)(), const char* profile)
    : TestCase(name),
      m_body(body),
      m_profile(profile)
{
}

std::string
Case::ProfileName()
{
    return g_running->m_profile;
}

void
Case::Fail(const std::string& what,
           const std::string& actual,
           const std::string& limit,
           const char* file,
           int line)
{
    g_running->ReportTestFailure(what, actual, limit, "", file, line);
}

void
Case::DoRun()
{
    g_running = this;
    EXPECT_EQ(Refusal(m_body), "accepted");
    Simulator::Destroy();
}

bool
Suite::Add(const char* name, void (*body)(), bool isLong, bool underBothProfiles)
{
    using Length = decltype(compat::DurationOf(&Suite::AddTestCase));
    const Length length = isLong ? Length::EXTENSIVE : Length::QUICK;
    AddTestCase(new Case(name, body, "PdcchBundling"), length);
    if (underBothProfiles)
    {
        AddTestCase(new Case(Text(name, "UnderRel13"), body, "Rel13"), length);
    }
    return true;
}

std::string
Refusal(const std::function<void()>& action)
{
    const ThrowErrors errors;
    try
    {
        action();
    }
    catch (const Error& error)
    {
        return error.what();
    }
    return "accepted";
}

} // namespace ns3::mtc::test
