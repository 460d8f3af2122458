public static class Price
{
    public static int Of(int count)
    {
        if (count < 0)
            throw new ArgumentOutOfRangeException(nameof(count));
        if (count > 9)
            return 9;
        return count;
    }

    public static int Free() => 0;

    public static int Unknown() => -1; // nocover: kept for old clients
}
