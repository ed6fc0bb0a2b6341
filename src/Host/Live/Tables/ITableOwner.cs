using Fairdice.Engine.Tables;
using Fairdice.Host.Storage;

namespace Fairdice.Host.Live.Tables;

/// <summary>
/// Whoever keeps track of live tables. It is called under the table's lock, before anyone hears of the cause.
/// </summary>
internal interface ITableOwner
{
    /// <summary>Whether a listener may turn up that has missed lines which were sent to it.</summary>
    bool ResendsLines => false;

    /// <summary>What a table that has just been read from the store must be told first, and as of when.</summary>
    (TableInput.Resume Input, DateTimeOffset Time)? ResumptionOf(TableCard card, Table table);

    void Closed(LiveTable table);

    /// <summary>The journal has entries that this server did not write.</summary>
    void Overtaken() { }

    /// <summary>The last word on what one step of the table writes.</summary>
    void Amend(List<StoreWrite> writes) { }
}
