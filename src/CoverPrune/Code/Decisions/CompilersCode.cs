namespace CoverPrune.Code.Decisions;

/// <summary>Code that a compiler adds by itself, and that an outcome can lead into although no source shows it.</summary>
internal enum CompilersCode
{
    /// <summary>The arm that throws when no arm of a switch expression matches.</summary>
    ArmForNoMatch,

    /// <summary>
    /// After an await in a <c>catch</c> or <c>finally</c>, the way for a thrown object that is no exception.
    /// </summary>
    RethrowOfAnObject,
}
