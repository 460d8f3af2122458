  // The compiler's tests for a value name the same variables as the operands around them.
  public static class Lifting
  {
      private static readonly TimeSpan Soon = TimeSpan.FromDays(1), Far = TimeSpan.FromDays(9);

      [Run] public static void Drive()
      {
          Open(null, Far); Open(Soon, Far);
          OpenEveryWay(null, Far); OpenEveryWay(Soon, Far); OpenEveryWay(Far, Soon);
          Cheap(1m, "a"); Cheap(9m, "a"); Cheap(null, "a");
          Same(Soon, Far); Same(null, Far);
          Left(Soon, Far); Left(Soon, null);
          Bound(null, Far); Bound(Soon, Far); Bound(Far, Soon);
          NeverUnbound(Soon, Far); NeverUnbound(Far, Soon);
          Fallback(null, Soon); Fallback(Soon, Far);
          Hash("a"); Hash(1);
          HashEveryWay("a"); HashEveryWay<string>(null);
      }

      private static void Open(TimeSpan? limit, TimeSpan used)
      {
~         if (limit > used || limit is null)
              World.Work();
      }

      private static void OpenEveryWay(TimeSpan? limit, TimeSpan used)
      {
          if (limit > used || limit is null)
              World.Work();
      }

      private static void Cheap(decimal? price, string name)
      {
~         if (price < 5m && name is { Length: 1 })
              World.Work();
      }

      private static void Same(TimeSpan? first, TimeSpan? second)
      {
~         if (first == second || first is null)
              World.Work();
      }

      private static void Left(TimeSpan? used, TimeSpan? limit) =>
~         Use(limit - used, used == null ? "new" : "begun");

      private static void Bound(TimeSpan? limit, TimeSpan used)
      {
          if (Get(limit) is TimeSpan known && known > used)
              World.Work();
      }

      private static void NeverUnbound(TimeSpan? limit, TimeSpan used)
      {
~         if (Get(limit) is TimeSpan known && known > used)
              World.Work();
      }

      private static void Fallback(TimeSpan? limit, TimeSpan used)
      {
          if ((Get(limit) ?? Far) > used)
              World.Work();
      }

~     private static int? Hash<T>(T value) => value?.GetHashCode();
      private static int? HashEveryWay<T>(T value) => value?.GetHashCode();

      private static TimeSpan? Get(TimeSpan? value) => value;
      private static void Use(object first, object second) { }
  }
