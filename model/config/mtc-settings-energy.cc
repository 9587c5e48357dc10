// SPDX-License-Identifier: GPL-2.0-only

// The settings of a modem and its battery.

#include "mtc-error.h"
#include "mtc-settings.h"

namespace ns3::mtc
{

namespace
{

using PowerTable = decltype(UeClass::sendPowerTable);

/// The defaults of a modem. doc/energy.md gives the source of each figure.
UeClass
DefaultsOf(Modem modem)
{
    UeClass ue;
    ue.modem = modem;
    if (modem == Modem::Nrf9160)
    {
        ue.sendPowerTable = {{0, 220}, {10, 300}, {23, 940}};
        ue.receivePower = 140;
        ue.lightSleepPower = ue.deepSleepPower = 0.01;
        ue.wakeTime = 600;
        ue.wakeEnergy = 80;
        ue.drxWakeTime = 40;
        ue.drxWakeEnergy = 7.1;
    }
    return ue;
}

std::optional<PowerTable>
ParsePowerTable(const std::string& text)
{
    PowerTable table;
    for (const std::string& entry :
         IsWord(text, "None") ? std::vector<std::string>() : Split(text, ','))
    {
        const std::vector<std::string> parts = Split(entry, ':');
        const auto output = ParseReal(parts[0], -60, 40);
        const auto drawn = ParseReal(parts.back(), 0, 100000);
        if (parts.size() != 2 || !output || !drawn ||
            (!table.empty() && (*output <= table.back().first || *drawn < table.back().second)))
        {
            return {};
        }
        table.emplace_back(*output, *drawn);
    }
    return table;
}

std::string
FormatPowerTable(const PowerTable& table)
{
    const auto one = [](const auto& entry) {
        return FormatReal(entry.first) + ':' + FormatReal(entry.second);
    };
    return table.empty() ? "None" : Join(table, ",", one);
}

} // namespace

void
SetModem(UeClass& ue, Modem modem)
{
    const UeClass before = DefaultsOf(std::exchange(ue.modem, modem));
    const UeClass after = DefaultsOf(modem);
    const auto follow = [&](auto... fields) {
        ((ue.*fields = ue.*fields == before.*fields ? after.*fields : ue.*fields), ...);
    };
    follow(&UeClass::sendPowerTable,
           &UeClass::receivePower,
           &UeClass::lightSleepPower,
           &UeClass::deepSleepPower,
           &UeClass::wakeTime,
           &UeClass::wakeEnergy,
           &UeClass::drxWakeTime,
           &UeClass::drxWakeEnergy);
}

std::string
NameOfModem(const Settings& settings)
{
    const auto valuesOf = [](const UeClass& ue) {
        Settings scratch;
        static_cast<UeClass&>(scratch) = ue;
        Options options;
        DescribeEnergy(options, scratch);
        return options.Values();
    };
    const Parameters own = valuesOf(settings);
    const Parameters usual = valuesOf(DefaultsOf(settings.modem));
    std::string changes;
    for (size_t i = 0; i < own.size(); ++i)
    {
        changes += own[i] == usual[i] ? "" : Text(' ', own[i].first, '=', own[i].second);
    }
    return own[0].second + (changes.empty() ? "" : " with" + changes);
}

void
DescribeEnergy(Options& o, Settings& s)
{
    o.Group("Energy");
    o.Choice("Modem",
             s.modem,
             {"Tr45820", "Nrf9160"},
             "Defaults for the power and wake-up settings below: the model of TR 45.820, or "
             "Nordic's nRF9160",
             [&s](Modem modem) { SetModem(s, modem); });
    o.Add(
        "SendPowerTable",
        "Power that a UE draws while transmitting, at some output powers; it takes the place of "
        "SendPower and AmplifierEfficiency",
        "None, or rising pairs of dBm and mW such as 0:220,23:940",
        [&s](const std::string& text) { return Store(s.sendPowerTable, ParsePowerTable(text)); },
        [&s] { return FormatPowerTable(s.sendPowerTable); });
    o.Try("0:150,23:600 10:300,14:400,20:800");
    o.Real("SendPower",
           s.sendPower,
           0,
           10000,
           "Power that a UE draws while transmitting, without its power amplifier, mW");
    o.Real("AmplifierEfficiency",
           s.amplifierEfficiency,
           0.01,
           1,
           "Transmit power divided by the power that the power amplifier draws");
    o.Real("ReceivePower", s.receivePower, 0, 10000, "Power that a UE draws while receiving, mW");
    o.Real("LightSleepPower",
           s.lightSleepPower,
           0,
           10000,
           "Power that a UE draws in light sleep, in which it keeps its timing, mW");
    o.Real("DeepSleepPower",
           s.deepSleepPower,
           0.000001,
           10000,
           "Power that a UE draws in deep sleep, mW");
    o.Duration("WakeTime",
               s.wakeTime,
               0,
               60000,
               "Time that a UE needs to wake from power saving mode, before it acquires its cell");
    o.Try("100ms 2s");
    o.Real("WakeEnergy",
           s.wakeEnergy,
           0,
           100000,
           "Energy that a UE needs to wake from power saving mode, mJ");
    o.Try("10 1000");
    o.Duration("DrxWakeTime",
               s.drxWakeTime,
               0,
               10240,
               "Least time for which the receiver is on at an on-duration or a paging occasion");
    o.Try("20ms 100ms");
    o.Real("DrxWakeEnergy",
           s.drxWakeEnergy,
           0,
           10000,
           "Least energy of an on-duration of connected DRX, mJ");
    o.Try("2 20");
    o.Real("BatteryCapacity",
           s.batteryCapacity,
           0.001,
           100000,
           "Battery capacity from which battery life is calculated, Wh");
    o.Real("SelfDischarge",
           s.selfDischarge,
           0,
           100,
           "Part of BatteryCapacity that the battery loses by itself in a year, percent");
}

} // namespace ns3::mtc
